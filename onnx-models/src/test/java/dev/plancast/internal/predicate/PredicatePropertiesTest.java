package dev.plancast.internal.predicate;

import static dev.plancast.internal.predicate.PredicateParser.parse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Predicate.And;
import dev.plancast.internal.predicate.Predicate.Comparison;
import dev.plancast.internal.predicate.Predicate.Opaque;
import dev.plancast.internal.predicate.Predicate.Or;
import dev.plancast.internal.predicate.Predicate.Quantified;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredicatePropertiesTest {

  private static final String[] PIECES =
      ("(|)|[|]|{|}|'|\"|\\|,|.|::|:| | AND | OR |NOT | IS |NULL|CASE | END| = | ANY |ARRAY|~~|-|$1"
              + "| COLLATE |EXTRACT| FROM |DISTINCT|E'|1e|a|é|😀|\n|'{|}'| DESC")
          .split("\\|");

  private final Random random = new Random(1);

  private record Printed(Predicate predicate, String text) {}

  @Test
  void printedTreeReadsBackWhateverItsNamesAndValuesHold() {
    for (int i = 0; i < 2_000; i++) {
      Printed printed = tree(random.nextInt(4), random.nextBoolean());
      assertThat(parse(printed.text())).as(printed.text()).isEqualTo(printed.predicate());
    }
  }

  @Test
  void noTextMakesItThrow() {
    for (int i = 0; i < 20_000; i++) {
      StringBuilder damaged = new StringBuilder(i % 2 == 0 ? junk(12) : tree(1, true).text());
      int at = random.nextInt(damaged.length());
      String text = damaged.replace(at, at + random.nextInt(4), junk(2)).toString();
      assertThatNoException().as(text).isThrownBy(() -> readEveryWay(text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"(", "f(", "ARRAY[", "CASE ", "NOT ", "(NOT ", "- ", "a::", "a.", "a COLLATE "})
  void endlessNestingOverflowsNoStack(String level) {
    String text = level.repeat(50_000) + "a" + ")".repeat(50_000);
    assertThatNoException().isThrownBy(() -> readEveryWay(text));
  }

  @Test
  void termPastTheDepthLimitLeavesItsNeighbour() {
    String deep = "(".repeat(5_000) + "b" + ")".repeat(5_000);
    assertThat(parse("(" + deep + " AND (a = 1))").conjuncts())
        .satisfiesExactly(
            term -> assertThat(term).isInstanceOf(Opaque.class),
            term -> assertThat(term).isEqualTo(parse("a = 1")));
  }

  @Test
  void longestListOfParametersIsOrdinary() {
    List<String> numbers = IntStream.range(0, 65_535).mapToObj(Integer::toString).toList();
    String list = String.join(",", numbers);
    for (String array : List.of("'{" + list + "}'::integer[]", "ARRAY[" + list + "]")) {
      assertThat(((Quantified) parse("(a = ANY (" + array + "))")).values()).hasSize(65_535);
    }
    assertThat(((Or) parse("(a = " + String.join(") OR (a = ", numbers) + ")")).terms())
        .hasSize(65_535);
  }

  private static void readEveryWay(String text) {
    parse(text);
    ExpressionReader.read(Tokenizer.of(text));
    PredicateParser.parseKeys(text);
  }

  private Printed tree(int depth, boolean and) {
    if (depth == 0) {
      return leaf();
    }
    List<Printed> parts =
        Stream.generate(() -> tree(random.nextInt(depth), !and)).limit(3).toList();
    List<Predicate> terms = parts.stream().map(Printed::predicate).toList();
    return new Printed(
        and ? new And(terms) : new Or(terms),
        parts.stream().map(Printed::text).collect(joining(and ? " AND " : " OR ", "(", ")")));
  }

  private Printed leaf() {
    Column column = new Column(junk(3), junk(3));
    Operator operator = Operator.values()[random.nextInt(Operator.values().length)];
    String value = junk(5);
    Constant constant = new Constant(value, "text");
    String left =
        "("
            + quote(column.alias(), "\"")
            + "."
            + quote(column.name(), "\"")
            + " "
            + operator.symbol();
    if (random.nextBoolean()) {
      return new Printed(
          new Comparison(column, operator, constant), left + " " + quote(value, "'") + "::text)");
    }
    String array = "{\"" + value.replace("\\", "\\\\").replace("\"", "\\\"") + "\"}";
    return new Printed(
        new Quantified(column, operator, false, List.of(constant)),
        left + " ANY (" + quote(array, "'") + "::text[]))");
  }

  private String junk(int most) {
    return random
        .ints(1 + random.nextInt(most), 0, PIECES.length)
        .mapToObj(i -> PIECES[i])
        .collect(joining());
  }

  private static String quote(String text, String quote) {
    return quote + text.replace(quote, quote + quote) + quote;
  }
}
