package dev.plancast.internal.session;

import dev.plancast.internal.plan.Plan;
import java.sql.SQLException;

/** A catalog query that runs now and then, on a connection that is between transactions. */
public interface CatalogCheck {

  CatalogCheck NONE =
      new CatalogCheck() {
        @Override
        public void sawPlan(Plan plan) {}

        @Override
        public boolean isDue() {
          return false;
        }

        @Override
        public void run(Probe probe, Deadline deadline) {}
      };

  /** Takes note of a plan, whose tables the next query may cover. */
  void sawPlan(Plan plan);

  /** Called before every statement, so it must cost next to nothing. */
  boolean isDue();

  /**
   * Runs the query, unless another connection just has.
   *
   * @throws SQLException if the statement that waits for it is cancelled or has lost its connection
   */
  void run(Probe probe, Deadline deadline) throws SQLException;
}
