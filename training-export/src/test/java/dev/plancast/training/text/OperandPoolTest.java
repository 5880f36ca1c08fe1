package dev.plancast.training.text;

import static dev.plancast.internal.predicate.Operator.EQUAL;
import static dev.plancast.internal.predicate.Operator.ILIKE;
import static dev.plancast.internal.predicate.Operator.LIKE;
import static dev.plancast.internal.predicate.Operator.NOT_LIKE;
import static dev.plancast.training.text.Snapshots.name;
import static dev.plancast.training.text.Snapshots.table;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.text.Keyword;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OperandPoolTest {

  private static final List<String> NAMES = List.of("Ann Larsson", "Bob Olsen", "Eve Nilsson");
  private static final String ESSAY = "Once " + "upon 😀 ".repeat(5_000) + "ends";
  private static final TableSample PEOPLE =
      table(
          "people",
          "id name odd essay blank",
          30,
          i -> Arrays.asList("" + i, NAMES.get(i % 3), "%_\\", ESSAY, null));

  private final Random random = new Random(1);
  private OperandPool pool = OperandPool.of(Snapshots.of(List.of(), PEOPLE), List.of());

  @Test
  void equalityDrawsTheColumnsValues() {
    assertThat(draws("people", "name", EQUAL)).hasSameElementsAs(NAMES);
  }

  @Test
  void withoutALogPatternsComeFromTheData() {
    assertThat(draws("people", "name", NOT_LIKE)).contains("B%", "Ann%", "%son", "%Olsen%");
    assertThat(draws("people", "name", ILIKE)).contains("ann%").doesNotContain("Ann%");
  }

  @Test
  void mostPatternsMatchASampledRowAndSomeMatchNone() {
    assertThat(draws("people", "name", LIKE))
        .map(pattern -> Keyword.of(LIKE, pattern).get(0).text())
        .filteredOn(text -> NAMES.stream().noneMatch(name -> name.contains(text)))
        .hasSizeBetween(10, 100);
  }

  @Test
  void loggedPatternLeadsToOthersOfItsKindOnEveryPartition() {
    Table parent =
        new Table(name("all"), 30, List.of(), List.of(), List.of(), List.of(name("people")));
    pool =
        OperandPool.of(
            new Snapshot(new Catalog(List.of(parent, PEOPLE.table()), List.of()), List.of(PEOPLE)),
            List.of(new StringOperand(name("all"), "name", LIKE, "%rsson")));
    assertThat(draws("people", "name", LIKE)).contains("%rsson", "%lsson");
    assertThat(draws("all", "name", LIKE)).contains("%lsson");
  }

  @Test
  void wildcardsInValuesAreEscaped() {
    assertThat(draws("people", "odd", LIKE))
        .contains("\\%\\_%")
        .allMatch(pattern -> pattern.matches("%?(\\\\.)+%?"));
  }

  @Test
  void longValueGivesShortPatterns() {
    assertThat(draws("people", "essay", LIKE))
        .contains("Onc%", "%nds")
        .allMatch(p -> p.length() < 50);
  }

  @Test
  void columnWithoutStringsGivesNothing() {
    for (String column : List.of("id", "blank", "absent")) {
      assertThat(pool.draw(name("people"), column, EQUAL, random)).isEmpty();
    }
  }

  private List<String> draws(String table, String column, Operator operator) {
    return Stream.generate(() -> pool.draw(name(table), column, operator, random).orElseThrow())
        .limit(500)
        .toList();
  }
}
