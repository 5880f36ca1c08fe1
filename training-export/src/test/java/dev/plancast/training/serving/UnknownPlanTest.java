package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.training.TestPostgres;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;

/** A foreign scan does work that its plan doesn't show. */
class UnknownPlanTest {
  private static final String FOREIGN = "SELECT count(*) FROM remote";

  private static final String URL =
      TestPostgres.newDatabase(
              """
              CREATE EXTENSION file_fdw;
              CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
              CREATE FOREIGN TABLE remote (line text) SERVER files OPTIONS (filename 'PG_VERSION')
              """)
          .replace("jdbc:", "jdbc:plancast:");

  @Test
  void runsWhateverTheLimit() throws SQLException {
    try (Connection connection =
            DriverManager.getConnection(URL + "&plancast.rejectRows=1&plancast.bound=high");
        Statement statement = connection.createStatement()) {
      for (int i = 0; i < 3; i++) {
        assertThat(statement.execute(FOREIGN)).isTrue();
        assertThat(connection.unwrap(EstimatingConnection.class).lastEstimate()).isEmpty();
      }
      assertThatThrownBy(() -> statement.execute(FOREIGN + "; SELECT generate_series(1, 50)"))
          .isInstanceOf(QueryRejectedException.class);
    }
  }

  @Test
  void isRefusedIfOnFailureSaysSo() throws SQLException {
    try (Connection connection = DriverManager.getConnection(URL + "&plancast.onFailure=reject")) {
      assertThatThrownBy(() -> connection.createStatement().execute(FOREIGN))
          .isInstanceOf(QueryRejectedException.class)
          .hasMessageContaining("can't be estimated, because its plan has a Foreign Scan");
    }
  }
}
