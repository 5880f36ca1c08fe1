package dev.plancast.internal.option;

import dev.plancast.Estimate;

/** Which of an estimate's times the limits compare. */
public enum IntervalEnd {
  LOW,
  POINT,
  HIGH;

  public double of(Estimate estimate) {
    return switch (this) {
      case LOW -> estimate.millisLow();
      case POINT -> estimate.millis();
      case HIGH -> estimate.millisHigh();
    };
  }
}
