package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a refusal gives to whoever must act on it. */
class RefusalTest {
  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String LIMIT = "plancast.rejectRows=1000&";
  private static final String ALL = "SELECT * FROM item WHERE id > 0";

  @Test
  void theFingerprintIsTheSha256OfTheTextWithoutValues() throws SQLException {
    try (Connection db = DB.connect(LIMIT)) {
      QueryRejectedException refusal =
          refusal(db, "SELECT *\n  FROM item WHERE id > 12 /* any comment */");

      assertThat(refusal.fingerprint()).isEqualTo("a6551ecaea207fe5");
      assertThat(refusal.getMessage()).endsWith("Its fingerprint is a6551ecaea207fe5.");
    }
  }

  @Test
  void aTerseRefusalLeavesItsReasonItsPlanAndItsRouteToTheLog() throws SQLException {
    String trace = "4bf92f3577b34da6a3ce929d0e0e4736";
    try (CapturedLog log = new CapturedLog("dev.plancast.cost");
        Connection db = DB.connect(LIMIT + "plancast.terseMessages=true&plancast.logPlans=true")) {
      QueryRejectedException refusal =
          refusal(
              db,
              TestDatabase.RUNAWAY + " /*route='%2Fitems',traceparent='00-" + trace + "-1-01'*/");

      assertThat(refusal.getMessage())
          .isEqualTo(
              "plancast refused this statement. Its fingerprint is " + refusal.fingerprint() + ".");
      assertThat(log.lines)
          .singleElement()
          .asString()
          .contains(
              "meets plancast.rejectRows=1000",
              " in /items, trace " + trace,
              refusal.fingerprint(),
              "\n    Seq Scan on item: ")
          .containsPattern("\n  Nested Loop: .* 4,000,000 rows")
          .containsOnlyOnce("<- costliest");
    }
  }

  @Test
  void aRecordingKeepsItUnderItsFingerprint(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("statements.jsonl");
    try (Connection db = DB.connect(LIMIT + "plancast.record=" + file)) {
      String fingerprint = refusal(db, ALL).fingerprint();

      await(() -> Files.readString(file).contains(fingerprint));
      assertThat(Files.readAllLines(file))
          .filteredOn(line -> line.contains(fingerprint))
          .singleElement()
          .asString()
          .contains(ALL);
    }
  }
}
