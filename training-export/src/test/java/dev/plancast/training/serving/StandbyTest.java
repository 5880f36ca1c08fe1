package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.Standby;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.fit.Shop;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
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
