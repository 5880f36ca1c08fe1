package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.EstimatingConnection;
import dev.plancast.training.Library;
import dev.plancast.training.ServerVersions;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.fit.Shop;
import dev.plancast.training.label.LabelStore;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(value = OS.LINUX, architectures = "amd64", disabledReason = "No binaries are fetched")
@ParameterizedClass(name = "PostgreSQL {0}")
@ValueSource(ints = {13, 19})
class ServerVersionsTest implements ServerContract {

  private static String shop;

  @Parameter int version;

  @BeforeParameterizedClassInvocation
  static void load(int version) {
    shop = ServerVersions.newDatabase(version, "shop", Shop.SCHEMA, Library.SCHEMA);
  }

  @Override
  public String url() {
    return shop;
  }

  @Test
  void trainingSamplesAndLabelsIt(@TempDir Path folder) throws InterruptedException {
    assertThat(TestPostgres.value(url(), "SHOW server_version")).startsWith(version + ".");

    Library.collect(url(), Library.LOG, folder, 12);

    LabelStore labels = LabelStore.read(folder);
    assertThat(labels.examples()).hasSizeGreaterThanOrEqualTo(12);
    assertThat(labels.snapshot().samples())
        .extracting(sample -> sample.size())
        .contains(200, 2000, 6000);
  }

  @Test
  void writeToAPartitionedTableCountsEveryPartition() throws SQLException {
    TestPostgres.execute(
        url(),
        """
        CREATE TABLE event (year int, kind int) PARTITION BY LIST (year);
        CREATE TABLE event_1 PARTITION OF event FOR VALUES IN (1);
        CREATE TABLE event_2 PARTITION OF event FOR VALUES IN (2);
        INSERT INTO event SELECT CASE WHEN i <= 10 THEN 1 ELSE 2 END, 1 FROM generate_series(1, 5000) i;
        ANALYZE event""");
    try (EstimatingConnection db = Served.connect(url())) {
      for (String write :
          List.of(
              "DELETE FROM event WHERE kind = 1",
              "UPDATE event SET kind = 2",
              "WITH d AS (DELETE FROM event RETURNING 1) SELECT count(*) FROM d")) {
        assertThat(db.estimate(write).rows()).as(write).isBetween(4500.0, 5500.0);
      }
    } finally {
      TestPostgres.execute(url(), "DROP TABLE event");
    }
  }

  @Test
  void plansOfLiteralStatementsAddNoEntryEachToPgStatStatements() throws SQLException {
    TestPostgres.execute(
        url(),
        "CREATE EXTENSION pg_stat_statements",
        "CREATE ROLE app LOGIN; GRANT SELECT ON customer TO app",
        "SELECT pg_stat_statements_reset()");
    try (EstimatingConnection db = Served.connect(url().replace("user=postgres", "user=app"))) {
      for (int i = 0; i < 30; i++) {
        String sql =
            "SELECT * FROM customer WHERE city <> 'secret" + i + "' AND NOT '{}'::jsonb ? 'a'";
        assertThat(db.estimate(sql).rows()).isPositive();
      }

      String entries = "SELECT count(*) FROM pg_stat_statements WHERE ";
      assertThat(TestPostgres.value(url(), entries + "query LIKE '%secret%'")).isEqualTo("0");
      assertThat(Integer.parseInt(TestPostgres.value(url(), entries + "userid = 'app'::regrole")))
          .isBetween(1, 15);
    } finally {
      TestPostgres.execute(url(), "DROP EXTENSION pg_stat_statements");
    }
  }

  @Test
  void genericPlanIsJudgedFromTheTenthExecution() throws SQLException {
    TestPostgres.execute(
        url(),
        """
        CREATE TABLE job AS SELECT i AS id, 's' || i % 2 AS state FROM generate_series(1, 20000) i;
        CREATE INDEX job_id ON job (id);
        CREATE INDEX job_state ON job (state);
        ANALYZE job""");
    try (EstimatingConnection db = Served.connect(url());
        PreparedStatement next =
            db.prepareStatement("SELECT * FROM job WHERE state = ? ORDER BY id LIMIT 1")) {
      List<Double> millis = new ArrayList<>();
      for (int i = 0; i < 12; i++) {
        next.setString(1, "queued");
        next.execute();
        millis.add(db.lastEstimate().orElseThrow().millis());
      }

      assertThat(millis.subList(9, 12)).allMatch(generic -> generic > 5 * millis.get(8));
    } finally {
      TestPostgres.execute(url(), "DROP TABLE job");
    }
  }
}
