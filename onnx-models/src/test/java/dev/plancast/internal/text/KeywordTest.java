package dev.plancast.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.predicate.Operator;
import org.junit.jupiter.api.Test;

class KeywordTest {

  @Test
  void wildcardsSplitAPatternAndEscapesDoNot() {
    assertThat(Keyword.of(Operator.LIKE, "a\\%b%%c_d\\\\"))
        .containsExactly(
            new Keyword("a%b", true, false),
            new Keyword("c", false, false),
            new Keyword("d\\", false, true));
    assertThat(Keyword.of(Operator.NOT_ILIKE, "%")).isEmpty();
  }

  @Test
  void plainValueHasNoWildcards() {
    assertThat(Keyword.of(Operator.EQUAL, "5%")).containsExactly(new Keyword("5%", true, true));
  }
}
