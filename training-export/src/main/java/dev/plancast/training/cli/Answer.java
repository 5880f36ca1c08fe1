package dev.plancast.training.cli;

import dev.plancast.training.evaluate.EstimateFigures;

/** What {@code estimate} has to say of one statement or plan. Immutable. */
sealed interface Answer {

  /** Returns the statement, or the plan's place in its file. */
  String name();

  record Estimated(String name, EstimateFigures forecast) implements Answer {}

  record Failed(String name, String reason) implements Answer {}

  /** A statement that the guard always lets pass, such as {@code COMMIT}. */
  record Skipped(String name) implements Answer {}
}
