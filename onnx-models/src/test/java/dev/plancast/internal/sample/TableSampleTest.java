package dev.plancast.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.Table.Column;
import dev.plancast.internal.catalog.Table.Kind;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.PredicateParser;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableSampleTest {

  static final Table ORDERS =
      table(
          4,
          new Column("id", "bigint", Kind.NUMBER),
          new Column("city", "text", Kind.TEXT),
          new Column("price", "numeric(8,2)", Kind.NUMBER),
          new Column("at", "timestamp with time zone", Kind.TIME),
          new Column("doc", "jsonb", Kind.OTHER, true));

  static final TableSample SAMPLE =
      TableSample.of(
          ORDERS,
          List.of(
              Arrays.asList("10", "Oslo", "5.00", "2024-01-01 12:00:00+02", "{}"),
              Arrays.asList("9", null, "0.50", "2024-06-01 00:00:00.25+00", "{}"),
              Arrays.asList("-3", "Århus", null, null, "{}"),
              Arrays.asList("7", "Oslo", "5.00", "infinity", "{}")));

  static Table table(double rows, Column... columns) {
    TableName name = new TableName("public", "orders");
    return new Table(name, rows, List.of(columns), List.of(), List.of(), List.of());
  }

  private static String rows(TableSample sample, String condition) {
    return BitSet.valueOf(sample.matches(PredicateParser.parse(condition)).orElseThrow())
        .toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          (id > 7)                                        | {0, 1}
          (city <> 'Oslo'::text)                          | {2}
          (NOT ((city = 'Oslo'::text) OR (id = 0)))       | {2}
          (id <> ALL ('{9,NULL}'::integer[]))             | {}
          (city <> ALL ('{}'::text[]))                    | {0, 1, 2, 3}
          (city ~~* 'år%'::text)                          | {2}
          (price IS NULL)                                 | {2}
          (o.at = '2024-01-01 05:00:00-05'::timestamp with time zone) | {0}
          ((price * (id)::numeric) > '40'::numeric)       | {0}
          """)
  void findsTheRowsWhereAConditionIsTrue(String condition, String expected) {
    assertThat(rows(SAMPLE, condition)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(id = $1)",
        "(doc > '{}'::jsonb)",
        "(missing = 1)",
        "(at > now())",
        "(at > '2024-01-01'::date)",
        "((id / 0) = 1)",
        "(city ~~ 'a\\'::text)",
        "(price = '1e999999999'::numeric)",
        "((id = 10) OR (md5(city) = 'x'::text))"
      })
  void declinesWhatItCannotEvaluateExactly(String condition) {
    assertThat(SAMPLE.matches(PredicateParser.parse(condition))).isEmpty();
  }

  @Test
  void codesFollowTheOrderOfValuesAndTextIsCanonical() {
    ColumnSample id = SAMPLE.column("id").orElseThrow();
    assertThat(IntStream.range(0, 4).map(id::code)).containsExactly(4, 3, 1, 2);
    assertThat(id.rank(new Constant("9.5", ""))).isEqualTo(0.75);
    assertThat(id.rank(new Constant("x", "text"))).isNaN();
    ColumnSample price = SAMPLE.column("price").orElseThrow();
    assertThat(price.text(price.find("5.0"))).isEqualTo("5");
    assertThat(price.number(1)).isEqualTo(0.5);
    assertThat(price.find("five")).isZero();
    assertThat(SAMPLE.column("at").orElseThrow().text(1)).isEqualTo("2024-01-01 10:00:00+00");
  }

  @Test
  void uncountedKeysShareAMean() {
    ColumnSample id = SAMPLE.column("id").orElseThrow().withCounts(Map.of("500", 12.0), 0.25);
    assertThat(id.countOf(new Constant("10", ""))).isEmpty();
    assertThat(id.counts().orElseThrow().otherwise()).isEqualTo(0.25);
  }

  @Test
  void patternOfManyWildcardsDoesNotBacktrackExponentially() {
    TableSample sample =
        TableSample.of(
            table(1, new Column("s", "text", Kind.TEXT)), List.of(List.of("a".repeat(200))));
    assertThat(rows(sample, "(s ~~ '" + "%a".repeat(100) + "b'::text)")).isEqualTo("{}");
    assertThat(rows(sample, "(s ~~ '" + "%a".repeat(100) + "'::text)")).isEqualTo("{0}");
  }

  @Test
  void threadsThatOverflowTheCachesGetRightAnswers() {
    TableSample sample =
        TableSample.of(
            table(1000, new Column("n", "integer", Kind.NUMBER)),
            IntStream.range(0, 1000).mapToObj(n -> List.of("" + n)).toList());
    IntStream.range(0, 3000)
        .parallel()
        .forEach(
            i -> {
              int n = 100 + i % 150;
              String both = "(((n + %d) = %d) AND ((n)::text ~~ '%%%d'::text))";
              assertThat(rows(sample, both.formatted(i % 20, n + i % 20, n)))
                  .isEqualTo("{" + n + "}");
            });
  }

  @Test
  void searchesMoreDistinctValuesThanTwoBytesCanNumber() {
    int rows = 70_000;
    TableSample sample =
        TableSample.of(
            table(rows, ORDERS.columns().get(0)),
            IntStream.range(0, rows).mapToObj(n -> List.of("" + n)).toList());
    assertThat(sample.matches(PredicateParser.parse("(id >= 66000)")).map(Bits::count))
        .contains(4000);
    assertThat(
            sample
                .computed(PredicateParser.parseKeys("(id % 7)").get(0), null)
                .map(ColumnSample::distinct))
        .contains(7);
  }

  @Test
  void countsOnlyTheValuesThatWereCounted() {
    ColumnSample id = SAMPLE.column("id").orElseThrow().withCounts(Map.of("5", 900.0), 2);
    assertThat(id.countOf(new Expression.Constant("5", "bigint"))).hasValue(900);
    assertThat(id.countOf(new Expression.Constant("6", ""))).isEmpty();
    assertThat(id.countOf(new Expression.Constant(null, ""))).isEmpty();
  }

  @Test
  void patternThatWouldTakeManyStepsForEachCharacterIsDeclined() {
    List<List<String>> texts =
        IntStream.range(0, 200).mapToObj(n -> List.of("ab".repeat(400) + n)).toList();
    TableSample sample = TableSample.of(table(200, new Column("s", "text", Kind.TEXT)), texts);
    String wideSet = "[" + "cdefgh".repeat(200) + "ab]";

    assertThat(rows(sample, "(s ~~ '%a_a_199'::text)")).isEqualTo("{199}");
    for (String slow :
        List.of(
            "(s ~~ '%" + "_".repeat(300) + "a_b%'::text)",
            "(s ~ '" + wideSet + "{200}x'::text)",
            "(s ~* '[\u0001-\uFFFD]x'::text)")) {
      assertThat(sample.matches(PredicateParser.parse(slow))).as(slow).isEmpty();
    }
  }

  @Test
  void regularExpressionTakesLinearTimeOrIsDeclined() {
    TableSample sample =
        TableSample.of(
            table(1, new Column("s", "text", Kind.TEXT)), List.of(List.of("a".repeat(900))));
    assertThat(rows(sample, "(s ~ '^(a+)+b$'::text)")).isEqualTo("{}");
    assertThat(rows(sample, "(s ~ '^(a|aa|)*$'::text)")).isEqualTo("{0}");
    assertThat(sample.matches(PredicateParser.parse("(s ~ '(((a{200}){200}){200})'::text)")))
        .isEmpty();
    assertThat(sample.matches(PredicateParser.parse("(s ~ '((((){200}){200}){200}){200}'::text)")))
        .isEmpty();
  }
}
