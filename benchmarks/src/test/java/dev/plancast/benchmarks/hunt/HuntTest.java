package dev.plancast.benchmarks.hunt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.ScratchServer;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HuntTest {
  private static ScratchServer server;
  private static String url;

  @BeforeAll
  static void start() throws IOException, SQLException {
    server = new ScratchServer(Map.of("autovacuum", "off"));
    url = server.url("postgres");
    server.execute(
        "postgres",
        "CREATE TABLE item (id int PRIMARY KEY, batch int)",
        "INSERT INTO item SELECT i, i FROM generate_series(1, 2000) i",
        "CREATE INDEX ON item (batch)",
        "ANALYZE",
        // The statistics don't know of this batch.
        "INSERT INTO item SELECT i, -1 FROM generate_series(2001, 2100) i",
        "CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.15); RETURN NULL; END'",
        "CREATE TRIGGER slow AFTER UPDATE ON item FOR EACH ROW EXECUTE FUNCTION slow()");
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
  }

  @Test
  void blamesTheFirstNodeWhoseRowsWereWrong() throws SQLException {
    Finding finding =
        find(
            "SELECT (SELECT pg_sleep(0.002) WHERE id > 0) FROM (SELECT id FROM item WHERE batch = -1 ORDER BY id) i",
            false,
            30_000);

    assertThat(finding.error()).isGreaterThan(4);
    assertThat(Blame.ofTime(finding)).isEqualTo("too low: rows of Index Scan");
    assertThat(Blame.ofRows(finding)).isEqualTo("too low: Index Scan");
  }

  @Test
  void blamesTriggersAndRollsTheWriteBack() throws SQLException {
    Finding finding = find("UPDATE item SET batch = 0 WHERE id = 7", true, 30_000);

    assertThat(Blame.ofTime(finding)).isEqualTo("too low: triggers of Update");
    assertThat(finding.rows()).isEqualTo(1);
    assertThat(find("SELECT * FROM item WHERE batch = 0", false, 30_000).rows()).isZero();
  }

  @Test
  void timeoutIsALowerBoundAndSurvivesBeingSaved(@TempDir Path folder)
      throws SQLException, IOException {
    Finding finding = find("SELECT pg_sleep(60), 'a\n\"b\"'", false, 400);
    List<Run> runs = List.of(finding.run(), Run.pending("DELETE FROM item", true));
    RunFile.write(folder.resolve("runs.jsonl"), runs);

    assertThat(finding.millis()).isEqualTo(400);
    assertThat(Blame.ofTime(finding)).startsWith("too low: timed out");
    assertThat(RunFile.read(folder.resolve("runs.jsonl"))).isEqualTo(runs);
  }

  @Test
  void readerRefusesAWrite() throws SQLException {
    try (StatementTimer reads = new StatementTimer(url, false, 30_000)) {
      assertThat(reads.run(Run.pending("DELETE FROM item", false), 0).error())
          .contains("read-only");
    }
  }

  @Test
  void findsAWorstCaseThatIsBelowTheTruth() throws SQLException {
    Finding right = find("SELECT batch FROM item WHERE id = 5", false, 30_000);
    Finding other = find("SELECT * FROM item", false, 30_000);
    Finding wrong = new Finding("wrong", right.run(), other.truth(), right.estimate());
    BoundCheck check = new BoundCheck();

    check.check(url, Map.of("learn", "false"), List.of(wrong));

    assertThat(check.print()).isFalse();
  }

  private static Finding find(String sql, boolean writes, long timeoutMillis) throws SQLException {
    try (StatementTimer runner = new StatementTimer(url, writes, timeoutMillis);
        Connection driver = DriverManager.getConnection(url.replace("jdbc:", "jdbc:plancast:"))) {
      Run run = runner.run(Run.pending(sql, writes), 0);
      return new Finding(
          "test", run, run.measured(), driver.unwrap(EstimatingConnection.class).estimate(sql));
    }
  }
}
