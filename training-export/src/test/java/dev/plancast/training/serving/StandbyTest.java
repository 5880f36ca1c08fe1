package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.EstimatingConnection;
import dev.plancast.PlancastDataSource;
import dev.plancast.QueryRejectedException;
import dev.plancast.training.Await;
import dev.plancast.training.Standby;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.fit.Shop;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StandbyTest implements ServerContract {

  private static EmbeddedPostgres standby;
  private static String url;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException, SQLException {
    String primary = Shop.URL;
    standby = Standby.start(folder.resolve("standby"));
    url = TestPostgres.onPort(primary, standby.getPort());
  }

  @AfterAll
  static void stop() throws IOException {
    standby.close();
  }

  @Override
  public String url() {
    return url;
  }

  @Test
  void growthIsNoticedThoughTheStandbysCountsStandStill() throws Exception {
    TestPostgres.execute(
        Shop.URL,
        "CREATE TABLE growing AS SELECT generate_series(1, 500) AS n; ANALYZE growing; ALTER TABLE growing SET (autovacuum_enabled = off)");
    try (Connection connection =
        Served.connect(
            url + "&plancast.rejectRows=5000&plancast.rememberSeconds=0.2&plancast.learn=false")) {
      Await.until(() -> TestPostgres.value(url, "SELECT to_regclass('growing')") != null);
      for (int i = 0; i < 4; i++) {
        Served.value(connection, "SELECT n FROM growing WHERE n > -" + i);
      }
      TestPostgres.execute(Shop.URL, "INSERT INTO growing SELECT generate_series(1, 20000)");
      Await.until(() -> TestPostgres.value(url, "SELECT count(*) FROM growing").equals("20500"));
      Thread.sleep(210);

      assertThatThrownBy(() -> Served.value(connection, "SELECT n FROM growing WHERE n > -9"))
          .isInstanceOf(QueryRejectedException.class);
    } finally {
      TestPostgres.execute(Shop.URL, "DROP TABLE growing");
    }
  }

  /** AWS's wrapper has one logical connection, and beneath it the writer's or the reader's. */
  @Test
  void awsWrappersSwapOnSetReadOnlyIsFollowed() throws Exception {
    String wrapped =
        Shop.URL.replace("jdbc:", "jdbc:aws-wrapper:")
            + "&wrapperPlugins=srw&wrapperDialect=pg&verifyNewSrwConnections=false&enableTelemetry=false"
            + "&srwWriteEndpoint=127.0.0.1:"
            + TestPostgres.port()
            + "&srwReadEndpoint=127.0.0.1:"
            + standby.getPort();
    try (PlancastDataSource source = new PlancastDataSource()) {
      source.setOptions(Map.of("rejectRows", "500", "onFailure", "reject", "rememberSeconds", "0"));
      try (Connection connection = source.wrap(DriverManager.getConnection(wrapped))) {
        for (boolean reads : new boolean[] {false, true, false, true}) {
          connection.setReadOnly(reads);
          assertThat(Served.value(connection, "SELECT pg_is_in_recovery()"))
              .isEqualTo(reads ? "t" : "f");
          // The planner can count these rows only on the server that it is asked on.
          Served.value(
              connection, "SELECT generate_series(1, current_setting('port')::int % 400 + 1)");
          int port = reads ? standby.getPort() : TestPostgres.port();
          assertThat(
                  connection
                      .unwrap(EstimatingConnection.class)
                      .lastEstimate()
                      .orElseThrow()
                      .plannerRows())
              .isEqualTo(port % 400 + 1);
          assertThatThrownBy(
                  () ->
                      Served.value(
                          connection,
                          "SELECT 'round "
                              + reads
                              + "', pg_sleep(120) /*plancast.cancelMillis='50'*/"))
              .hasMessageContaining("cancel");
        }
      }
    }
  }

  @Test
  void aWriteFailsWithTheServersOwnError() throws SQLException {
    try (Connection connection = Served.connect(url + "&plancast.onFailure=reject")) {
      assertThatThrownBy(() -> Served.value(connection, "DELETE FROM item RETURNING 1"))
          .hasFieldOrPropertyWithValue("SQLState", "25006");
    }
  }

  @Test
  void pgjdbcStillChoosesTheStandbyAmongSeveralHosts() throws SQLException {
    String both = url.replace("//", "//127.0.0.1:" + TestPostgres.port() + ",");

    try (Connection connection = Served.connect(both + "&targetServerType=secondary")) {
      assertThat(Served.value(connection, "SELECT pg_is_in_recovery()")).isEqualTo("t");
    }
  }
}
