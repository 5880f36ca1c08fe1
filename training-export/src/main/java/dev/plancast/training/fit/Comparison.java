package dev.plancast.training.fit;

import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.QErrors;
import java.util.Locale;

/** The q-errors of a model and of PostgreSQL on the same held-out queries. Immutable. */
public record Comparison(QErrors model, QErrors postgres) {

  /** Differences smaller than this are within the noise of a validation split. */
  private static final double MARGIN = 1.02;

  static Comparison of(Evaluation.Measure measure) {
    return new Comparison(measure.plancast(), measure.postgres());
  }

  /** Tells whether the model is clearly better at the median or the p90, and worse at neither. */
  boolean isBetter() {
    double median = postgres.median() / model.median();
    double p90 = postgres.p90() / model.p90();
    return Math.max(median, p90) > MARGIN && Math.min(median, p90) > 1 / MARGIN;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "plancast %.2f, %.2f; PostgreSQL %.2f, %.2f",
        model.median(),
        model.p90(),
        postgres.median(),
        postgres.p90());
  }
}
