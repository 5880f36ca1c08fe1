package dev.plancast.internal.learn;

import dev.plancast.Estimate.Source;
import dev.plancast.internal.estimate.Figures;
import java.util.List;

/** Statements as a model might see them, each with a plan shape of its own. */
final class Subjects {

  private Subjects() {}

  static Subject of(int statement, int values, double millis) {
    return of(statement, values, millis, 100);
  }

  static Subject of(int statement, int values, double millis, double rows) {
    return of(statement, values, millis, rows, 2, Source.MODEL);
  }

  static Subject closelyKnown(int statement, int values, double millis) {
    return of(statement, values, millis, 100, 1.5, Source.MODEL);
  }

  static Subject builtin(int statement, double millis) {
    return of(statement, 1, millis, 100, 2.5, Source.BUILTIN);
  }

  private static Subject of(
      int statement, int values, double millis, double rows, double margin, Source source) {
    Figures raw =
        new Figures(
            rows,
            rows,
            millis,
            millis / margin,
            millis * margin,
            source,
            rows,
            100 * millis,
            List.of(),
            null);
    return new Subject(statement, statement, Digest.of(statement, values), false, false, 8, raw);
  }

  static Reading exactly(double millis) {
    return new Reading(millis, millis, millis);
  }
}
