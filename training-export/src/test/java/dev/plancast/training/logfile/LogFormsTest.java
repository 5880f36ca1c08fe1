package dev.plancast.training.logfile;

import static dev.plancast.training.logfile.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms that other versions and settings give. */
class LogFormsTest {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "2024-05-01 10:00:00 UTC:10.0.0.1(5):app@shop:[7]:",
        "[7]: [3-1] db=shop,user=app "
      })
  void serverLogMayHaveAnyPrefixAndStartWithinAnEntry(String prefix) {
    String log =
        """
        \tSELECT cut FROM an_earlier_entry
        @LOG:  00000: execute S_2/C_3: SELECT $1, $10, '$1' LIMIT $2
        @DETAIL:  Parameters: $1 = 'a'', $2 = ''b
        \tc', $2 = '20', $10 = NULL
        @LOCATION:  exec_execute_message, postgres.c:2224
        @LOG:  execute fetch from S_2/C_3: SELECT $1
        @LOG:  execute <unnamed>: SELECT $1
        """;
    assertThat(read(log.replace("@", prefix)))
        .containsExactly("SELECT 'a'', $2 = ''b\nc', NULL, '$1' LIMIT 20", "SELECT $1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"db-1  | ", "[pod/db-0/postgres] ", "2024-05-01T10:00:0#.5Z "})
  void serverLogMayHaveAContainersMarginOnEveryLine(String margin) {
    List<String> lines =
        List.of(
            "[7]\tLOG:  execute S_1: SELECT a",
            "\tFROM t",
            "\tWHERE b = $1",
            "[7]\tDETAIL:  Parameters: $1 = '5'",
            "[8]\tLOG:  statement: SELECT 2");
    String log =
        IntStream.range(0, lines.size())
            .mapToObj(i -> margin.replace("#", "" + i) + lines.get(i))
            .collect(Collectors.joining("\n"));

    assertThat(read(log)).containsExactly("SELECT a\nFROM t\nWHERE b = '5'", "SELECT 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"#011", "\t"})
  void syslogsPartsAreJoined(String tab) {
    String log =
        """
        @[9-1] app LOG:  execute S_1: SELECT a
        @[9-2] >FROM t WHERE b = $1 AND
        @[9-3]  c = 'l~
        @[9-4] ng'
        @[9-5] app DETAIL:  Parameters: $1 = '5'
        @[10-1] app LOG:  statement: SELECT 2
        """;
    assertThat(
            read(
                log.replace("@", "May  1 10:00:00 db postgres[7]: ")
                    .replace(">", tab)
                    .replace("~", "o".repeat(890))))
        .containsExactly(
            "SELECT a\nFROM t WHERE b = '5' AND c = 'l" + "o".repeat(890) + "ng'", "SELECT 2");
  }

  @Test
  void whatMayHaveBeenAStatementIsNotSkippedInSilence() {
    List<String> notices = new ArrayList<>();
    read("-- Reports\n\nSELECT 1", notices::add);
    assertThat(notices).isEmpty();

    read("SELCT 1\nSELECT 2", notices::add);
    read("query\nSELECT 1\n" + "<insufficient privilege>\n".repeat(2), notices::add);
    read("query\nSELECT 1\nSELECT " + "1".repeat(Entries.MAX_LENGTH), notices::add);

    assertThat(notices)
        .satisfiesExactly(
            title -> assertThat(title).contains("app.log", "after line 1"),
            hidden -> assertThat(hidden).contains(" 2 ", "pg_read_all_stats"),
            tooLong -> assertThat(tooLong).contains(" 1 ", "8 million"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "calls,query\n1,SELECT 1\n20,\"SELECT @\"",
        "{\"query\": \"SELECT 1\"}\n{\"query\": \"SELECT @\"}",
        "t,,,,,,,,,,,LOG,00000,statement: SELECT 1\nt,,,,,,,,,,,LOG,00000,\"statement: SELECT @\"",
        "LOG:  statement: SELECT 1\nLOG:  execute a_name_of_some_length: SELECT#\n\tFROM t"
      })
  void statementThatIsTooLongIsToldOfAndNeverCutShort(String log) {
    String filled =
        log.replace("@", "1".repeat(Entries.MAX_LENGTH))
            .replace("#", " " + "1".repeat(Entries.MAX_LENGTH - 20));
    List<String> notices = new ArrayList<>();

    assertThat(read(filled, notices::add)).extracting(String::length).containsExactly(8);
    assertThat(notices).singleElement().asString().contains(" 1 ", "8 million");
  }

  @Test
  void mistypedFirstStatementWithACommentIsNoTitle() {
    assertThat(read("SELCT 1; -- one\nSELECT 2;")).hasSize(2).first().isEqualTo("SELCT 1");
  }

  @Test
  void serverLogWithoutStatementsNamesTheSetting() {
    assertThatThrownBy(() -> read("LOG:  checkpoint starting: time\n"))
        .hasMessageContaining("log_min_duration_statement");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sep=;\n\"Calls\";\"Query\"\n1;\"SELECT a || \"\"b\"\", c\nFROM t\"\n;\n2;<insufficient privilege>",
        "calls\tquery\n1\tSELECT a || \"b\", c\\nFROM t",
        "query\n\"SELECT a || \"\"b\"\", c\nFROM t\"",
        "[\n {\n  \"calls\": 1,\n  \"query\": \"SELECT a || \\\"b\\\", c\\nFROM t\"\n }\n]",
        "shop=# select query from pg_stat_statements;\n query\n-----\n SELECT a || \"b\", c+\n FROM t\n(1 row)",
        "query\n-----\nSELECT a || \"b\", c+\nFROM t\n(1 row)\nTime: 3 ms",
        "┌───┬───┐\n│ n │ query │\n├───┼───┤\n│ 1 │ SELECT a || \"b\", c↵│\n│   │ FROM t │\n└───┴───┘"
      })
  void statisticsMayBeExportedInManyWays(String text) {
    assertThat(read(text)).containsExactly("SELECT a || \"b\", c\nFROM t");
  }

  @Test
  void tableThatPsqlWrappedIsRefusedAtTheLine() {
    assertThatThrownBy(() -> read(" n | query\n---+------\n 1 | SELECT a F.\n   |.ROM t\n"))
        .hasMessageContaining("line 4: psql wrapped this query");
  }

  @Test
  void hibernateValuesGoToTheirOwnThreadsStatement() {
    String log =
        """
        10:00:00.001 [http-1] DEBUG org.hibernate.SQL - select a from t where b-?>0
        Hibernate: select a from t where b-?>0
        10:00:00.002 [http-2] DEBUG o.h.SQL - delete from u
        where c=?
        10:00:00.003 [http-1] TRACE o.h.t.d.sql.BasicBinder - binding parameter [1] as [INTEGER] - [-1]
        10:00:00.004 [http-2] TRACE o.h.t.d.sql.BasicBinder - binding parameter [1] as [VARCHAR] - [x'--]
        10:00:00.005 [http-2] TRACE o.h.t.d.sql.BasicBinder - binding parameter [1] as [VARCHAR] - [7]
        10:00:00.006 [http-2] ERROR shop.Orders - failed
        \tat shop.Orders.save(Orders.java:7)
        """;
    assertThat(read("Starting\n".repeat(200_000) + log))
        .containsExactlyInAnyOrder(
            "select a from t where b- -1>0",
            "delete from u\nwhere c='x''--'",
            "delete from u\nwhere c='7'");
  }

  @Test
  void p6spyMayBeBehindALoggerAndItsSqlMayHoldBars() {
    assertThat(
            read(
                """
                INFO p6spy : 1|0|statement|connection 1|select a||? from t|select a||'|' from t
                INFO p6spy : 2|0|resultset|connection 1|url x|select 9|a = 9
                INFO p6spy : 3|0|statement|connection 1|url x||select 1|2
                INFO p6spy : #4 | took 1ms | statement | connection 1| url x
                select 'one'
                from copy;
                """))
        .containsExactly("select a||'|' from t", "select 1|2", "select 'one'\nfrom copy");
  }

  @Test
  void logIsReadAsItComesAndAnEndlessLineIsDropped() {
    String head = "LOG:  statement: SELECT 1\nLOG:  statement: SELECT '";
    String tail = "'\nLOG:  statement: SELECT 2\nLOG:  done\nLOG:  done\nLOG";
    List<String> parts = new ArrayList<>(List.of(head));
    parts.addAll(IntStream.range(0, 300).mapToObj(i -> "x".repeat(60_000)).toList());
    parts.add(tail);
    Reader failsAtTheEnd =
        new Reader() {
          @Override
          public int read(char[] buffer, int offset, int length) throws IOException {
            if (parts.isEmpty()) {
              throw new IOException("cut off");
            }
            String part = parts.remove(0);
            part.getChars(0, part.length(), buffer, offset);
            return part.length();
          }

          @Override
          public void close() {}
        };
    List<String> statements = new ArrayList<>();
    assertThatThrownBy(
            () -> LogReader.read("app.log", failsAtTheEnd, statements::add, notice -> {}))
        .hasMessage("cut off");
    assertThat(statements).containsExactly("SELECT 1", "SELECT 2");
  }
}
