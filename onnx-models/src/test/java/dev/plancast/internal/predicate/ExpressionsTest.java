package dev.plancast.internal.predicate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Cast;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Expression.Unknown;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionsTest {

  private static final Column A = new Column("", "a");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1.5e-3                                 | 1.5e-3  | ``
          '-5'::integer                          | -5      | integer
          'it''s'::character varying(10)         | it's    | character varying
          E'a\\\\b\\'c'::text                    | a\\b'c  | text
          'a\\'::text                            | a\\     | text
          '1.50'::numeric(10,2)                  | 1.50    | numeric
          '{1}'::numeric(10,2)[]                 | {1}     | numeric[]
          'epoch'::timestamp(3) with time zone   | epoch   | timestamp with time zone
          'sad'::"My Schema"."Mood"              | sad     | "My Schema"."Mood"
          NULL::double precision                 |         | double precision
          """)
  void literalTakesInItsOwnCast(String printed, String text, String type) {
    assertThat(read(printed)).isEqualTo(new Constant(text, type));
  }

  @Test
  void secondCastOfALiteralStays() {
    assertThat(read("('1.55'::numeric)::numeric(3,1)"))
        .isEqualTo(new Cast(new Constant("1.55", "numeric"), "numeric(3,1)"));
  }

  @Test
  void namesAreUnquoted() {
    assertThat(read("\"Or.der\".\"a \"\"b\"\"\"")).isEqualTo(new Column("Or.der", "a \"b\""));
    assertThat(read("shop.orders.größe")).isEqualTo(new Column("orders", "größe"));
    assertThat(read("\"true\"")).isEqualTo(new Column("", "true"));
  }

  @Test
  void keywordIsNeverAColumn() {
    assertThat(read("CURRENT_DATE")).isEqualTo(new Call("current_date", List.of()));
    assertThat(read("CURRENT_USER")).isEqualTo(new Unknown("CURRENT_USER"));
  }

  @Test
  void functionsAndOperatorsAreCalls() {
    Constant two = new Constant("2", "");
    assertThat(read("((- a) % 2)"))
        .isEqualTo(new Call("%", List.of(new Call("-", List.of(A)), two)));
    assertThat(read("\"left\"(a, 2)")).isEqualTo(new Call("left", List.of(A, two)));
    assertThat(read("SUBSTRING(a FROM 2)")).isEqualTo(new Call("substring", List.of(A, two)));
    assertThat(read("EXTRACT(YEAR FROM a)"))
        .isEqualTo(new Call("extract", List.of(new Constant("year", "text"), A)));
    assertThat(read("TRIM(LEADING FROM a)")).isEqualTo(new Call("ltrim", List.of(A)));
    assertThat(read("(count(*))")).isEqualTo(new Call("count", List.of()));
    assertThat(read("mine.lower(a)")).isEqualTo(new Call("mine.lower", List.of(A)));
  }

  @Test
  void keysLoseTheirSortOrder() {
    assertThat(PredicateParser.parseKeys("a COLLATE \"C\" DESC NULLS LAST, (f(a, a)) USING ~<~"))
        .containsExactly(A, new Call("f", List.of(A, A)));
  }

  private static Expression read(String printed) {
    return ExpressionReader.read(Tokenizer.of(printed));
  }
}
