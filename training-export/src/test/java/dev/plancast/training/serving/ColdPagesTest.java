package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.training.TestPostgres;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ColdPagesTest {
  private static final String SCHEMA =
      """
      CREATE TABLE wide AS SELECT i % 500 AS key, repeat('x', 900) FROM generate_series(1, 40000) i;
      CREATE INDEX ON wide (key);
      ANALYZE wide""";

  @Test
  void upperEndAllowsForTheDiskOnlyWhereTheDatabaseDoesNotFit() throws Exception {
    try (EmbeddedPostgres small =
        EmbeddedPostgres.builder()
            .setServerConfig("shared_buffers", "1MB")
            .setPGStartupWait(Duration.ofMinutes(1))
            .start()) {
      String url = TestPostgres.onPort(TestPostgres.url("postgres"), small.getPort());
      TestPostgres.execute(url, SCHEMA, "SELECT pg_stat_force_next_flush()", "SELECT 1");

      Estimate cold = estimate(url);
      Estimate fits = estimate(TestPostgres.newDatabase(SCHEMA));

      assertThat(cold.millis()).isBetween(fits.millis() / 2, fits.millis() * 2);
      assertThat(fits.millisHigh()).isLessThan(5);
      assertThat(cold.millisHigh()).as("80 rows, each on a page of its own").isBetween(20.0, 80.0);
    }
  }

  private static Estimate estimate(String url) throws SQLException {
    try (Connection connection =
        DriverManager.getConnection(url.replace("jdbc:", "jdbc:plancast:"))) {
      return connection
          .unwrap(EstimatingConnection.class)
          .estimate("SELECT * FROM wide WHERE key = 7");
    }
  }
}
