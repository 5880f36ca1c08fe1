package dev.plancast.training.cli;

import dev.plancast.EstimatingConnection;
import dev.plancast.training.database.Safeguards;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.evaluate.EstimateFigures;
import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.jdbc.PgConnection;

/** Asks the driver for estimates, under a lock timeout and a deadline. For one thread. */
final class DriverEstimates {
  private final EstimatingConnection driver;
  private final Connection physical;
  private final Safeguards safeguards;

  DriverEstimates(Connection throughDriver) throws SQLException {
    driver = throughDriver.unwrap(EstimatingConnection.class);
    // The driver would otherwise estimate the safeguards' own statements.
    physical = throughDriver.unwrap(PgConnection.class);
    safeguards = Safeguards.of(physical);
  }

  EstimateFigures of(String sql) throws SQLException {
    return EstimateFigures.of(safeguards.briefly(physical, () -> driver.estimate(sql)));
  }

  boolean isLost() {
    return SqlErrors.isLost(physical);
  }
}
