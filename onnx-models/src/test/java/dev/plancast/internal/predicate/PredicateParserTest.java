package dev.plancast.internal.predicate;

import static dev.plancast.internal.predicate.Operator.EQUAL;
import static dev.plancast.internal.predicate.Operator.GREATER;
import static dev.plancast.internal.predicate.Operator.LESS;
import static dev.plancast.internal.predicate.Operator.LIKE;
import static dev.plancast.internal.predicate.Operator.NOT_EQUAL;
import static dev.plancast.internal.predicate.PredicateParser.parse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Cast;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Expression.Unknown;
import dev.plancast.internal.predicate.Predicate.And;
import dev.plancast.internal.predicate.Predicate.Comparison;
import dev.plancast.internal.predicate.Predicate.Not;
import dev.plancast.internal.predicate.Predicate.NullTest;
import dev.plancast.internal.predicate.Predicate.Opaque;
import dev.plancast.internal.predicate.Predicate.Or;
import dev.plancast.internal.predicate.Predicate.Quantified;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PredicateParserTest {

  private static final Column A = new Column("", "a");
  private static final Constant ONE = new Constant("1", "");
  private static final Constant TRUE = new Constant("true", "");
  private static final Comparison A_IS_ONE = new Comparison(A, EQUAL, ONE);

  @ParameterizedTest
  @EnumSource
  void readsEveryOperator(Operator operator) {
    assertThat(parse("((a)::text " + operator.symbol() + " 'x%'::text)"))
        .isEqualTo(new Comparison(new Cast(A, "text"), operator, new Constant("x%", "text")));
  }

  @Test
  void constantMovesToTheRightUnlessItIsMatchedAgainstAPattern() {
    assertThat(parse("(1 < a)")).isEqualTo(new Comparison(A, GREATER, ONE));
    assertThat(parse("('x'::text ~~ a)"))
        .isEqualTo(new Comparison(new Constant("x", "text"), LIKE, A));
  }

  @Test
  void nestedTermsOfOneKindAreFlattened() {
    assertThat(parse("(((a = 1) AND (a = 1)) AND (((a = 1) OR (a = 1)) OR (a IS NULL)))"))
        .isEqualTo(
            new And(
                List.of(
                    A_IS_ONE,
                    A_IS_ONE,
                    new Or(List.of(A_IS_ONE, A_IS_ONE, new NullTest(A, false))))));
  }

  @Test
  void booleansReadAsComparisons() {
    Comparison isTrue = new Comparison(A, EQUAL, TRUE);
    assertThat(parse("a")).isEqualTo(isTrue);
    assertThat(parse("(a IS TRUE)")).isEqualTo(isTrue);
    assertThat(parse("(NOT a)")).isEqualTo(new Not(isTrue));
    assertThat(parse("(a IS NOT FALSE)"))
        .isEqualTo(new Or(List.of(isTrue, new NullTest(A, false))));
    assertThat(parse("false")).isEqualTo(new Comparison(new Constant("false", ""), EQUAL, TRUE));
    assertThat(parse("true")).isEqualTo(And.TRUE);
    assertThat(parse(" ")).isEqualTo(And.TRUE);
  }

  @Test
  void distinctFromAValueHoldsForNull() {
    assertThat(parse("(a IS DISTINCT FROM 1)"))
        .isEqualTo(new Or(List.of(new Comparison(A, NOT_EQUAL, ONE), new NullTest(A, false))));
  }

  @Test
  void arrayLiteralIsUnquoted() {
    assertThat(
            parse("(a <> ALL ('{x,\"y, }\",\"q\\\"\\\\\",NULL,\"NULL\",\"\",O''Hare}'::text[]))"))
        .isEqualTo(
            new Quantified(
                A, NOT_EQUAL, true, texts("x", "y, }", "q\"\\", null, "NULL", "", "O'Hare")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'{x,y}'::text[]",
        "'{{x},{y}}'::text[]",
        "'[0:1]={x,y}'::text[]",
        "ARRAY['x'::text, 'y'::text]",
        "(ARRAY['x'::character varying, 'y'::character varying])::text[]",
        "('{x,y}'::character varying[])::text[]"
      })
  void everyFormOfAListGivesItsValues(String array) {
    assertThat(parse("(a = ANY (" + array + "))"))
        .isEqualTo(new Quantified(A, EQUAL, false, texts("x", "y")));
  }

  @Test
  void collationStaysWhereItCanChangeTheAnswer() {
    Constant x = new Constant("x", "text");
    assertThat(parse("(a ~~ 'x'::text COLLATE \"C\")")).isEqualTo(new Comparison(A, LIKE, x));
    assertThat(parse("(a < 'x'::text COLLATE \"C\")"))
        .isEqualTo(new Comparison(A, LESS, new Call("collate", List.of(x, name("C")))));
    assertThat(parse("(a = 'x'::text COLLATE blind)"))
        .isEqualTo(new Comparison(A, EQUAL, new Call("collate", List.of(x, name("blind")))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$0",
        "(InitPlan 2).col1",
        "CASE WHEN ((b > 1) AND c) THEN CASE d WHEN 1 THEN 2 END ELSE 0 END"
      })
  void comparisonSurvivesAnUnknownSide(String side) {
    assertThat(parse("(a = " + side + ")")).isEqualTo(new Comparison(A, EQUAL, new Unknown(side)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hashed SubPlan 1",
        "ANY (b = (hashed SubPlan 1).col1)",
        "alternatives: SubPlan 1 or hashed SubPlan 2",
        "b % ' AND ('::text",
        "b @> $1",
        "b OPERATOR(public.=) 'x'::public.citext",
        "b < ANY ($1)",
        "b = ANY (NULL::integer[])",
        "b IS DISTINCT FROM c",
        "is_open(b, 'x'::text)"
      })
  void termThatIsNotUnderstoodIsOpaqueAlone(String term) {
    assertThat(parse("((" + term + ") AND (a = 1))"))
        .isEqualTo(new And(List.of(new Opaque(term), A_IS_ONE)));
  }

  private static Constant name(String name) {
    return new Constant(name, "name");
  }

  private static List<Expression> texts(String... values) {
    return Arrays.stream(values).<Expression>map(value -> new Constant(value, "text")).toList();
  }
}
