package dev.plancast.internal.learn;

import dev.plancast.internal.estimate.Figures;

/**
 * A statement's corrected figures. Immutable.
 *
 * @param revision stands for what had been learned when they were worked out
 */
record Correction(Subject subject, Figures figures, Object revision) {

  /** Tells whether a limit could refuse these figures and yet pass the model's own. */
  boolean raises() {
    Figures raw = subject.raw();
    return figures.rows() > raw.rows()
        || figures.millis() > raw.millis()
        || figures.millisLow() > raw.millisLow()
        || figures.millisHigh() > raw.millisHigh();
  }

  Figures withoutRaise() {
    Figures raw = subject.raw();
    return raw.observed(
        Math.min(raw.rows(), figures.rows()),
        Math.min(raw.millis(), figures.millis()),
        Math.min(raw.millisLow(), figures.millisLow()),
        Math.min(raw.millisHigh(), figures.millisHigh()));
  }
}
