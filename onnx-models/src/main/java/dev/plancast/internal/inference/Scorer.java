package dev.plancast.internal.inference;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import java.util.List;
import java.util.Set;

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

  /** Returns the tables as they were at training, which without a trained model are none. */
  default Catalog catalog() {
    return Catalog.EMPTY;
  }

  /** From now on, ignores these tables' samples and takes the planner's rows for them. */
  default void distrust(Set<TableName> tables) {}

  /** Frees native memory once the calls under way have ended. Later calls throw. */
  @Override
  default void close() {}
}
