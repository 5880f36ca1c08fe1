package dev.plancast.training.logfile;

import static dev.plancast.training.logfile.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Server logs that reached the user through syslog, a log service or a web console. */
class ForwardedLogTest {
  private final List<String> notices = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "log-cloudsql.jsonl, SELECT 1 FROM pg_class;SELECT 2 FROM pg_class",
    "log-heroku-drain.log, SELECT relname FROM pg_class WHERE oid = 1259",
    "log-single-spaces.log, SELECT 1 FROM pg_class",
    "log-syslog-no-pid.log, SELECT relname FROM pg_class WHERE oid = 1259"
  })
  void savedLogsAreReadWhole(String file, String statements) throws IOException {
    assertThat(words(Files.readString(Path.of("src/test/resources/cases", file))))
        .containsExactly(statements.split(";"));
    assertThat(notices).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[\n {\n  \"textPayload\": \"@LOG:  statement: SELECT a\\n\\tWHERE b\"\n }\n]",
        "{\"events\": [{\"timestamp\": 1, \"message\": \"@LOG:  statement: SELECT a\\n\\tWHERE b\"}]}",
        "{\"MESSAGE\":\"@LOG:  statement: SELECT a\"}\n{\"MESSAGE\":\"\\tWHERE b\"}",
        "{\"log\":\"ready\\n\"}\n{\"log\":\"@LOG:  statement: SEL\"}\n{\"log\":\"ECT a\\n\"}\n{\"log\":\"\\tWHERE b\\n\"}",
        "May  1 10:00:00 db postgres[7]: @LOG:  statement: SELECT a\nMay  1 10:00:01 db postgres[7]:         WHERE b",
        "May  1 10:00:00 db postgres[7]: @LOG:  statement: SELECT a\nMay  1 10:00:00 db postgres[7]: #011WHERE b",
        "db postgres[7]: [4-1] @LOG:  statement: SELECT a#012#011WHERE b",
        "db postgres: [4-1] @LOG: statement: SELECT a\ndb postgres: [4-2] WHERE b",
        "10:00:00.25Z stderr F @LOG:  statement: SELECT a\n10:00:00.251Z stderr F \tWHERE b",
        "@LOG: statement: SELECT\na\nWHERE b\n@WARNING: no transaction in progress",
        "@LOG:  statement: SELECT a\n\tWHERE b\ncp: no such file or directory\n  in archive_command"
      })
  void aStatementKeepsItsLaterLines(String log) {
    assertThat(words(log.replace("@", "2026-01-01 10:00:00 UTC [7] ")))
        .containsExactly("SELECT a WHERE b");
    assertThat(notices).noneMatch(notice -> notice.contains("skipped"));
  }

  @Test
  void aLogThatStartsInMidSessionAndNumbersItsLinesIsReadWhole() throws IOException {
    String others =
        """
        2026-12-24 21:05:46 UTC [99-41] app@office LOG:  execute S_1: SELECT a
        \tWHERE b = $1
        2026-12-24 21:05:46 UTC [99-42] app@office DETAIL:  parameters: $1 = '7'
        2026-12-24 21:05:46 UTC [26833-12] app@office LOG:  statement: SELECT c
        2026-12-24 21:05:46 UTC [99-43] app@office ERROR:  division by zero
        2026-12-24 21:05:46 UTC [99-44] app@office STATEMENT:  SELECT 1 / 0
        2026-12-24 21:05:46 UTC [100-1] app@office LOG:  statement: SELECT d
        """;

    assertThat(
            words(Files.readString(Path.of("src/test/resources/cases/log-rotated.log")) + others))
        .hasSize(7)
        .endsWith("SELECT a WHERE b = '7'", "SELECT c", "SELECT d");
    assertThat(notices)
        .containsExactly(
            "app.log: read 7 statements, and passed over 1 other entry, which reports no statement that ran.");
  }

  @Test
  void partsMayBeMixedAndOutOfOrder() {
    String log =
        """
        app[postgres.11] [BLUE] [5-1] LOG:  execute S_1: SELECT a -- first
        app[postgres.12] [BLUE] [5-2]         FROM u
        app[postgres.12] [BLUE] [5-1] LOG:  statement: SELECT b
        app[postgres.11] [BLUE] [5-3] DETAIL:  parameters: $1 = 'x [5-4] y'
        app[postgres.11] [BLUE] [5-2]         FROM t WHERE c = $1
        """;
    assertThat(read(log))
        .containsExactly(
            "SELECT a -- first\n        FROM t WHERE c = 'x [5-4] y'", "SELECT b\n        FROM u");
  }

  @Test
  void valuesFindTheirStatementInAnExportThatIsNewestFirst() {
    String log =
        """
        {"textPayload": "[7]: [4-1] DETAIL:  parameters: $1 = 'late'"}
        {"textPayload": "[7]: [3-1] LOG:  execute S_1: SELECT b, $1"}
        {"textPayload": "[7]: [2-1] DETAIL:  parameters: $1 = 'early'"}
        {"textPayload": "[7]: [1-1] LOG:  execute S_1: SELECT a, $1"}
        """;
    assertThat(read("{\"textPayload\": \"[7]: [5-1] LOG:  disconnection\"}\n" + log))
        .containsExactly("SELECT b, 'late'", "SELECT a, 'early'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "db: [2-1] LOG:  statement: DELETE FROM t\ndb: [2-3] #011RETURNING a",
        "10:00:01 part=a LOG:  statement: DELETE FROM t\n10:00:01 part=b WHERE a = 1"
      })
  void aStatementThatMayHaveLostALineIsSkippedAndNamed(String entry) {
    assertThat(words("LOG:  statement: SELECT 1\n" + entry)).containsExactly("SELECT 1");
    assertThat(notices).singleElement().asString().contains("skipped 1 ", "(line 2)");
  }

  @Test
  void aBrokenRecordIsNamedByItsLine() {
    assertThatThrownBy(() -> read("{\"log\": \"LOG:  statement: SELECT 1\"}\n{\"log\": oops}"))
        .hasMessageContaining("app.log, line 2: this isn't well-formed JSON");
  }

  private List<String> words(String log) {
    return read(log, notices::add).stream().map(sql -> sql.replaceAll("\\s+", " ")).toList();
  }
}
