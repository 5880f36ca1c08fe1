package dev.plancast.internal.inference;

import dev.plancast.internal.plan.Plan;
import java.util.List;

/** Turns plans into predictions. Threads may share one. */
public interface Scorer extends AutoCloseable {

  /** Scores plans in one run, and answers in their order. */
  List<Prediction> scoreAll(List<Plan> plans);

  default Prediction score(Plan plan) {
    return scoreAll(List.of(plan)).get(0);
  }

  /** Tells whether the plan names a table that only a verbose EXPLAIN would identify. */
  default boolean needsSchemas(Plan plan) {
    return false;
  }

  /** Frees native memory once the calls under way have ended. Later calls throw. */
  @Override
  default void close() {}
}
