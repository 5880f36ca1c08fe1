package dev.plancast.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest {

  private static final Dialect PREPARED = new Dialect(true, true, true);

  @Test
  void semicolonsSplitOnlyOutsideQuotesCommentsAndBodies() {
    String sql =
        """
        SELECT ';', ";", $a$ $$; $a$, E'\\';' /* ; /* ; */ ; */ -- ;
        ;; CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN a THEN 1 END; SELECT 2; END;
        CREATE RULE r AS ON INSERT TO t DO (DELETE FROM a; DELETE FROM b);
        VALUES (a$b$); -- the end""";

    assertThat(commands(sql))
        .map(Command::kind)
        .containsExactly(Kind.QUERY, Kind.UTILITY, Kind.UTILITY, Kind.QUERY);
  }

  @Test
  void textThatPgjdbcWouldSplitElsewhereIsNotPlanned() {
    assertThat(commands("SELECT 1a$$; DELETE FROM t; $$"))
        .map(Command::kind)
        .containsExactly(Kind.OPAQUE);
  }

  @Test
  void backslashEscapesAQuoteWhereStringsAreNotStandard() {
    String sql = "SELECT '\\'; SELECT 2 --'";

    assertThat(Script.of(sql, PREPARED).commands()).hasSize(2);
    assertThat(Script.of(sql, new Dialect(true, true, false)).commands()).hasSize(1);
  }

  @Test
  void eachStatementGetsItsOwnPlaceholders() {
    List<Command> commands = commands("SELECT ?, '?', a ?? b; CALL p(?); SELECT ?, ?");

    assertThat(commands.get(0).parameters()).isEqualTo(1);
    assertThat(commands.get(2).firstParameter()).isEqualTo(2);
    assertThat(commands.get(2).parameters()).isEqualTo(2);
  }

  @Test
  void plainStatementsQuestionMarkStaysAnOperator() {
    Script script = Script.of("/*+ hint */ SELECT a ? '?', a ?? b", new Dialect(false, true, true));

    assertThat(script.commands().get(0).text()).isEqualTo("/*+ hint */ SELECT a ?? '?', a ?? b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT 1 LIMIT 5 OFFSET 9 | 5 | -1",
        "SELECT ? OFFSET ? LIMIT (?) FOR UPDATE | NaN | 2",
        "SELECT 1 LIMIT ?::bigint | NaN | 0",
        "(SELECT 1 LIMIT 5) | 5 | -1",
        "(SELECT 1 LIMIT 5) UNION (SELECT 2 LIMIT 6) | NaN | -1",
        "SELECT * FROM (SELECT 1 LIMIT 5) t | NaN | -1",
        "SELECT 1 LIMIT 5 + 5 | NaN | -1",
        "SELECT 1 LIMIT ALL | NaN | -1",
        "SELECT 1 FETCH FIRST ROW ONLY | 1 | -1",
        "SELECT ? OFFSET ? ROWS FETCH NEXT ? ROWS ONLY | NaN | 2",
        "SELECT 1 ORDER BY 1 FETCH FIRST 3 ROWS WITH TIES | NaN | -1",
        "INSERT INTO t SELECT 1 LIMIT 7 RETURNING x | 7 | -1"
      })
  void outermostLimitIsFound(String sql, double literal, int parameter) {
    assertThat(commands(sql).get(0).limit()).isEqualTo(new RowLimit(literal, parameter));
  }

  @Test
  void maskingLeavesNoLiteralOrComment() {
    String sql =
        "ALTER ROLE r PASSWORD 'p''w' /* p */;\n SELECT 1.5e-3, 0x1F, .5, $t$p$t$, \"a1\", b2";

    assertThat(Script.of(sql, PREPARED).masked())
        .isEqualTo("ALTER ROLE r PASSWORD ? ; SELECT ?, ?, ?, ?, \"a1\", b2");
  }

  @Test
  void textsOfOneShapeKeepTheirOwnLiteralsLimitsAndComments() {
    Command first = commands("SELECT 'a' FROM t WHERE id = 1 LIMIT 5").get(0);
    Command second = commands("/* c */ SELECT $$b$$\nFROM t /* d */ WHERE id = 22 LIMIT 6").get(0);

    assertThat(second.template()).isNotNull().isSameAs(first.template());
    assertThat(second.masked()).isEqualTo("SELECT ? FROM t WHERE id = ? LIMIT ?");
    assertThat(second.literals()).containsExactly("$$b$$", "22", "6");
    assertThat(second.limit().literal()).isEqualTo(6);
    assertThat(second.text()).startsWith("/* c */ SELECT $$b$$");
  }

  @Test
  void textsThatMaskAlikeDifferInShapeByTheTypesOfTheirValues() {
    List<Command> alike =
        Stream.of("5", "5.0", "0x5", "'5'", "?")
            .map(value -> commands("SELECT 1 FROM t WHERE a = " + value).get(0))
            .toList();
    Dialect plain = new Dialect(false, true, true);
    Command operator = Script.of("SELECT 1 FROM t WHERE a = ?", plain).commands().get(0);

    assertThat(alike).map(Command::masked).containsOnly(operator.masked());
    assertThat(alike)
        .map(command -> command.template().text())
        .doesNotHaveDuplicates()
        .doesNotContain(operator.template().text());
    assertThat(operator.parameters()).isZero();
  }

  @Test
  void literalOfAnExplainDecidesWhetherItRunsItsQuery() {
    assertThat(commands("EXPLAIN (ANALYZE 0) SELECT 1; EXPLAIN (ANALYZE 1) SELECT 1"))
        .map(Command::kind)
        .containsExactly(Kind.UTILITY, Kind.INDIRECT);
  }

  private static List<Command> commands(String sql) {
    return Script.of(sql, PREPARED).commands();
  }
}
