package dev.plancast.internal.session;

import java.sql.SQLException;

/** A catalog query that runs now and then, on a connection that is between transactions. */
public interface CatalogCheck {

  CatalogCheck NONE =
      new CatalogCheck() {
        @Override
        public boolean isDue() {
          return false;
        }

        @Override
        public boolean run(Probe probe, Deadline deadline) {
          return false;
        }
      };

  /** Called before every statement, so it must cost next to nothing. */
  boolean isDue();

  /**
   * Runs the query, unless another connection just has, and tells whether it did.
   *
   * @throws SQLException if the statement that waits for it is cancelled or has lost its connection
   */
  boolean run(Probe probe, Deadline deadline) throws SQLException;
}
