package dev.plancast.training.logfile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The files were written by pgAudit 1.7, with {@code log_parameter} and {@code log_relation} on.
 */
class AuditLogTest {

  private static final Path FOLDER = Path.of("src/test/resources/workloads");

  private static final List<String> STATEMENTS =
      List.of(
          "SELECT id FROM a",
          "SELECT \"note\", a.id\nFROM a JOIN b ON b.id = a.id",
          "SELECT f(1) FROM b UNION SELECT f(2)",
          "UPDATE a SET note = $1 WHERE id = '7' AND note <> 'it''s \"x\", y'");

  private final List<String> notices = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"pgaudit.log", "pgaudit.csv", "pgaudit.json"})
  void eachStatementIsReadOnceWithItsValues(String file) throws IOException {
    assertThat(Logs.read(Files.readString(FOLDER.resolve(file)), notices::add))
        .isEqualTo(STATEMENTS);
    assertThat(notices)
        .singleElement()
        .asString()
        .contains("read 4 statements", "passed over 2 other");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(?m)^.*LOG:  |\t", "(?m)^.*AUDIT: |\t"})
  void entriesMayBeCutOutOfTheLog(String prefix) throws IOException {
    assertThat(Logs.read(Files.readString(FOLDER.resolve("pgaudit.log")).replaceAll(prefix, "")))
        .isEqualTo(STATEMENTS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pgaudit.log", "pgaudit.csv", "pgaudit.json"})
  void anEntryThatIsCutShortIsSkippedAndNamed(String file) throws IOException {
    String log = Files.readString(FOLDER.resolve(file));

    assertThat(Logs.read(log.substring(0, log.indexOf("AND note")), notices::add)).hasSize(3);
    assertThat(notices)
        .anyMatch(notice -> notice.contains("skipped 1 of its statements for being cut short"));
  }

  @Test
  void aHiddenStatementIsSkippedWithTheSettingToChange() {
    String log =
        """
        AUDIT: OBJECT,1,1,READ,SELECT,TABLE,public.a,SELECT 1,<not logged>
        AUDIT: SESSION,2,1,READ,SELECT,,,<not logged>,<not logged>
        """;

    assertThat(Logs.read(log, notices::add)).containsExactly("SELECT 1");
    assertThat(notices).singleElement().asString().contains("pgaudit.log_statement", "(line 2)");
  }
}
