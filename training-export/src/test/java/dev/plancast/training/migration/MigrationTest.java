package dev.plancast.training.migration;

import static dev.plancast.training.cli.Run.plancast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.UserError;
import dev.plancast.training.advice.Depot;
import dev.plancast.training.cli.Run;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.schema.SchemaStatement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs({OS.LINUX, OS.MAC})
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MigrationTest {
  private final PlanningCopy copy;

  MigrationTest() throws SQLException {
    copy = Depot.copy();
  }

  @AfterAll
  void stop() {
    copy.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ALTER TABLE "Order" ADD a int DEFAULT 0                 | AccessExclusiveLock      | READS_AND_WRITES   |         |
          ALTER TABLE "Order" ADD b float DEFAULT random()        | AccessExclusiveLock      | READS_AND_WRITES   | rewrite | batches
          ALTER TABLE "Order" ALTER code TYPE varchar(40)         | AccessExclusiveLock      | READS_AND_WRITES   |         |
          ALTER TABLE visit ADD CHECK (page >= 0)                 | AccessExclusiveLock      | READS_AND_WRITES   | scan    | NOT VALID
          ALTER TABLE "Order" ADD CHECK (id > 0) NOT VALID        | AccessExclusiveLock      | READS_AND_WRITES   |         |
          ALTER TABLE "Order" ADD FOREIGN KEY (id) REFERENCES shop | ShareRowExclusiveLock   | WRITES             | scan    |
          CREATE INDEX ON "Order" (code)                          | ShareLock                | WRITES             | scan    | CONCURRENTLY
          CREATE INDEX CONCURRENTLY ON "Order" (placed)           | ShareUpdateExclusiveLock | NOTHING            | scan    |
          REINDEX INDEX "Order_pkey"                              | ShareLock                | READS_AND_WRITES   | scan    | CONCURRENTLY
          VACUUM FULL visit_1                                     | AccessExclusiveLock      | READS_AND_WRITES   | rewrite |
          TRUNCATE visit_2                                        | AccessExclusiveLock      | READS_AND_WRITES   |         |
          UPDATE "Order" SET shipped = placed                     | RowExclusiveLock         | WRITES_TO_ITS_ROWS | scan    | batches
          CREATE TABLE kept AS SELECT * FROM "Order"              | AccessShareLock          | NOTHING            | scan    |
          """)
  void readsTheLockAndTheWorkFromTheServer(
      String sql, String lock, Blocked blocked, String work, String safeForm) throws SQLException {
    MigrationStep step = apply(false, sql).get(0);

    assertThat(step.lock()).map(LockMode::toString).contains(lock);
    assertThat(step.blocked()).isEqualTo(blocked);
    assertThat(!step.rewritten().isEmpty()).isEqualTo("rewrite".equals(work));
    assertThat(!step.scanned().isEmpty()).isEqualTo(work != null);
    assertThat(step.time().expected() > DdlPrices.CATALOG.expected()).isEqualTo(work != null);
    if (safeForm != null) {
      assertThat(step.note()).contains(safeForm);
    }
  }

  @Test
  void aLockLastsUntilItsTransactionEnds() throws SQLException {
    String lock = "LOCK shop";
    String update = "UPDATE \"Order\" SET code = code";
    List<MigrationStep> together = apply(false, lock, update);
    double own = together.get(0).time().expected();
    double both = own + together.get(1).time().expected();

    assertThat(together.get(0).held().expected()).isEqualTo(both);
    assertThat(apply(true, lock, update).get(0).held().expected()).isEqualTo(own);
    assertThat(apply(true, "BEGIN", lock, update, "COMMIT").get(1).held().expected())
        .isEqualTo(both);
    assertThat(apply(false, "BEGIN", lock, "COMMIT", update).get(1).held().expected())
        .isEqualTo(own);
  }

  @Test
  void aTableThatTheMigrationMakesBlocksNobody() throws SQLException {
    List<MigrationStep> steps =
        apply(
            false,
            "CREATE SCHEMA other",
            "SET search_path = other",
            "CREATE TABLE fresh (id int)",
            "CREATE INDEX ON other.fresh (id)",
            "GRANT SELECT ON fresh TO reader",
            "INSERT INTO fresh VALUES (1)");

    assertThat(steps).allSatisfy(step -> assertThat(step.lock()).isEmpty());
  }

  @Test
  void aStatementThatTheServerRefusesIsNamed() {
    assertThatThrownBy(() -> apply(false, "DROP TABLE missing"))
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll("V2.sql:1", "does not exist");
  }

  @Test
  void theCommandFailsOnALongLockInAFolderThatHoldsTheMigration(@TempDir Path folder)
      throws IOException {
    Files.writeString(
        folder.resolve("V1__start.sql"), "CREATE TABLE \"Order\" (id int, code varchar(20));");
    Path next =
        Files.writeString(
            folder.resolve("V2__index.sql"),
            "CREATE INDEX CONCURRENTLY a ON \"Order\" (id);\nCREATE INDEX b ON \"Order\" (code);");

    Run run =
        plancast(
            "migration",
            "--model",
            Depot.MODEL,
            "--schema",
            folder,
            next,
            "--max-lock-millis",
            "10",
            "--format",
            "jsonl");

    assertThat(run.out().lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .contains("\"lock\":\"ShareUpdateExclusiveLock\"", "\"failed\":false"),
            line -> assertThat(line).contains("\"lock\":\"ShareLock\"", "\"failed\":true"));
    assertThat(run.err()).contains("V2__index.sql:2 blocks writes for");
    assertThat(run.status()).isEqualTo(1);
  }

  private List<MigrationStep> apply(boolean autoCommit, String... script) throws SQLException {
    return new Migration(copy)
        .apply(
            Arrays.stream(script).map(sql -> new SchemaStatement("V2.sql:1", sql)).toList(),
            autoCommit);
  }
}
