package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.await;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsFileTest {
  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String ALL = "SELECT * FROM item WHERE id > 0";

  @TempDir Path folder;

  @Test
  void aRunningConnectionFollowsTheFileThroughAConfigMapsSwapsOfLinks() throws Exception {
    publish("plancast.rejectRows=1000");
    Path file = Files.createSymbolicLink(folder.resolve("limits"), Path.of("..data/limits"));
    try (CapturedLog log = new CapturedLog("dev.plancast");
        Connection db = DB.connect("plancast.rejectRows=5000&plancast.optionsFile=" + file)) {
      refusal(db, ALL);

      publish("plancast.rejectRows=1000\nplancast.dryRun=true");
      await(() -> runs(db, ALL));
      assertThat(problems()).contains("dry_run: " + file);

      publish("plancast.rejectRows=lots");
      await(() -> problems().contains("must be a non-negative decimal"));
      assertThat(runs(db, ALL)).isTrue();
      try (Connection another = DB.connect("plancast.optionsFile=" + file)) {
        assertThat(runs(another, ALL)).isTrue();
      }

      publish("");
      await(() -> !runs(db, TestDatabase.RUNAWAY + " LIMIT 6000"));
      assertThat(runs(db, ALL)).isTrue();
      assertThat(problems()).doesNotContain(file.toString());
      await(
          () ->
              log.lines.contains(
                  "INFO From " + file + ": plancast.rejectRows is no longer set (was 1000)"));
      assertThat(log.lines)
          .contains("INFO From " + file + ": plancast.dryRun=true")
          .filteredOn(
              line -> line.startsWith("WARNING Keeping the last good options, because " + file))
          .hasSize(1);
    }
  }

  @Test
  void aRuleForAFingerprintHasTheLastWordWhateverTheValues() throws Exception {
    String slow = "SELECT pg_sleep(0.05) FROM item WHERE id IN (1, 2)";
    String rules =
        "statement.%s=allow\nplancast.statement.%s=refuse\nplancast.statement.%s.reject-rows=1500\nstatement.%s=allow"
            .formatted(
                fingerprint(ALL),
                fingerprint(LOOKUP),
                fingerprint("TABLE item LIMIT 1"),
                fingerprint(slow));
    try (Connection db = connect("plancast.rejectRows=1000", rules)) {
      execute(db, "SELECT * FROM item WHERE id > 5 /*plancast.rejectRows='1'*/");
      execute(db, slow.replace("1, 2", "3") + " /*plancast.cancelMillis='1'*/");
      execute(db, "TABLE item LIMIT 1200");
      refusal(db, "TABLE item LIMIT 1800");
      refusal(db, "TABLE item");
      assertThat((Throwable) refusal(db, LOOKUP.replace("7", "8")))
          .hasMessageContaining("optionsFile says to refuse it");
    }
    try (Connection db = connect("", rules + "\ndryRun=true")) {
      assertThat(runs(db, LOOKUP)).isTrue();
    }
  }

  @Test
  void theFileSetsAndLiftsBudgets() throws Exception {
    String rate = "plancast.budgetMillisPerSecond=0.001&plancast.budgetKey=all";
    try (Connection db =
        connect(rate, "\uFEFFtransactionStatements=2\r\nbudgetMillisPerSecond=off")) {
      db.setAutoCommit(false);
      execute(db, ALL);
      execute(db, ALL);
      assertThat(refusal(db, ALL).getSQLState()).isEqualTo("54L04");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plancast.model=other.plancast | 'model' can't be set there",
        "statement.12ab=allow | 16 digits",
        "statement.0123456789abcdef=30000 | must be allow or refuse",
        "statement.0123456789abcdef.dryRun=true | 'dryRun' can't be set there",
        "dryRun=\\u12 | Malformed"
      })
  void aFileThatWasNeverGoodFailsTheConnect(String content, String message) {
    assertThatThrownBy(() -> connect("", content))
        .hasMessageContainingAll("plancast.optionsFile=", message);
  }

  private Connection connect(String options, String content) throws Exception {
    Path file = Files.writeString(Files.createTempFile(folder, "limits", ".properties"), content);
    return DB.connect(options + "&plancast.optionsFile=" + file);
  }

  /**
   * Does as the kubelet does. Every version has one time, so that only the link tells them apart.
   */
  private void publish(String content) throws IOException {
    Path version = Files.createTempDirectory(folder, "..version");
    Files.setLastModifiedTime(
        Files.writeString(version.resolve("limits"), content), FileTime.fromMillis(0));
    Path link = Files.createSymbolicLink(folder.resolve("..data_tmp"), version);
    Files.move(link, folder.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
  }

  private static String fingerprint(String sql) throws SQLException {
    try (Connection db = DB.connect("plancast.rejectRows=0")) {
      return refusal(db, sql).fingerprint();
    }
  }

  private static String problems() {
    return String.join("\n", StatementTable.get().problems());
  }

  private static boolean runs(Connection db, String sql) throws SQLException {
    try {
      execute(db, sql);
      return true;
    } catch (QueryRejectedException e) {
      return false;
    }
  }
}
