package dev.plancast.training.logfile;

import static dev.plancast.training.logfile.Logs.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.UserError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PsqlScriptTest {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 'a;''b\\', \"c;\"\"d\"",
        "SELECT E'it\\'s;', e'a''\\';'",
        "SELECT $$a;'$$, $x$ $$;\n\\g $x$, a$b$c, $1",
        "/* a; /* nested; */ it's */ SELECT 1 -- one; it's\n + 2",
        "-- LOG:  statement: no\nSELECT 'LOG:  statement: no'",
        "SELECT a::int, b[1:n], b[:n], ':x', f(c := 1), d ? 'e'",
        "SELECT\nquery\nFROM t",
        "SELECT 1\nUNION ALL\nSELECT 2 WHERE 3 IN (\nSELECT 4)",
        "INSERT INTO t\nSELECT 1",
        "WITH a AS (SELECT 1)\nSELECT 2",
        "    SELECT 1",
        "SELEC 1"
      })
  void statementIsReadWhole(String sql) {
    assertThat(read(sql + ";\n;" + sql)).containsExactly(sql.strip(), sql.strip());
  }

  @Test
  void psqlCommandsAreSkippedOrEndAStatement() {
    String script =
        """
        \\timing on
        \\echo don't; stop
        SELECT 1 \\gx
        SELECT 0 \\r
        SELECT 2 \\; SELECT 3;
        COPY t (a) FROM stdin;
        it's; data
        \\.
        \\copy t from stdin csv
        it's; more
        \\.
        \\i other.sql
        SELECT 4; -- the end
        """;
    assertThat(read(script))
        .containsExactly("SELECT 1", "SELECT 2", "SELECT 3", "COPY t (a) FROM stdin", "SELECT 4");
  }

  @Test
  void variablesAreFilledInOrBecomePlaceholders() {
    String script =
        """
        \\set name 'O''Hara'
        \\set from Shop
        \\set n 5
        \\set id random(1, 100)
        SELECT * FROM :"from" WHERE a = :'name' AND b=:n AND c = :id AND d IN (:unset)
        """;
    assertThat(read(script))
        .containsExactly(
            "SELECT * FROM \"Shop\" WHERE a = 'O''Hara' AND b=5 AND c = ? AND d IN (?)");
  }

  @Test
  void queriesOnLinesOfTheirOwnNeedNoSemicolons() {
    assertThat(
            read("My queries\n\nSELECT 1\nselect 2\n  FROM t\n\nDELETE FROM t\nUPDATE t SET a = 1"))
        .containsExactly("SELECT 1", "select 2\n  FROM t", "DELETE FROM t", "UPDATE t SET a = 1");
  }

  @Test
  void scriptFromAWebPageKeepsNoBreakSpacesOnlyInItsQuotes() {
    String script = "~\n\\set~n~'a~b'~\n~~SELECT~\"c~d\",~:'n'~\\gx~\nSELECT~1\nSELECT~2;~\n";

    assertThat(read(script.replace('~', '\u00A0')))
        .containsExactly("SELECT \"c\u00A0d\", 'a\u00A0b'", "SELECT 1", "SELECT 2");
  }

  @Test
  void quoteThatNeverClosesIsReportedWhereItOpens() {
    assertThatThrownBy(() -> read("Title\nSELECT 1;\r\nSELECT 'secret;\nSELECT 3;\n"))
        .isInstanceOf(UserError.class)
        .hasMessage(
            "app.log, line 3: a quote or comment that opens here never closes: add its end");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-- nothing\n", "id,name\n1,Ada\n", "Started in 3 seconds\n"})
  void textWithoutStatementsIsRefused(String text) {
    assertThatThrownBy(() -> read(text)).hasMessageStartingWith("app.log holds no statement: ");
  }
}
