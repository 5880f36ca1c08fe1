package dev.plancast.internal.inference;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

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

  /** Returns when its samples were read, if it has any that say so. */
  default Optional<Instant> sampledAt() {
    return Optional.empty();
  }

  /**
   * Says how many times its rows at training a table has now. If that is too far from 1, or NaN for
   * a table that has changed in other ways, the planner's rows replace its sample.
   */
  default void rescale(TableName table, double growth) {}

  /** Says that a table has an index that it lacked at training. */
  default void gainedIndex(TableName table) {}

  /** Takes back {@link #gainedIndex}. */
  default void lostIndex(TableName table) {}

  /** Frees native memory once the calls under way have ended. Later calls throw. */
  @Override
  default void close() {}
}
