package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.storage.ModelException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelScorerTest {

  private static final Scorer SCORER = open(0);

  @AfterAll
  static void close() {
    SCORER.close();
  }

  /** A pool of a few slots is evicted all the time, so every mix of known and new nodes occurs. */
  @ParameterizedTest
  @ValueSource(ints = {7, 64, ModelScorer.POOL_SLOTS})
  void memoryPoolChangesNoEstimate(int slots) {
    List<Plan> plans = Shop.plans();
    List<Prediction> expected = SCORER.scoreAll(plans);
    try (Scorer pooled = open(slots)) {
      new Random(slots)
          .ints(300, 0, plans.size() - 3)
          .parallel()
          .forEach(
              from -> {
                List<Prediction> some = pooled.scoreAll(plans.subList(from, from + 3));
                for (int i = 0; i < some.size(); i++) {
                  assertAlike(some.get(i), expected.get(from + i));
                }
              });
    }
  }

  @Test
  void readsNothingThatExecutionAdded() {
    for (Example example : Shop.EXAMPLES.subList(0, 20)) {
      Prediction plain = SCORER.score(PlanParser.parse(Shop.explain("", example.group())));
      Prediction executed =
          SCORER.score(PlanParser.parse(Shop.explain("ANALYZE, BUFFERS,", example.group())));

      assertThat(plain).usingRecursiveComparison().ignoringFields("nodes.node").isEqualTo(executed);
    }
  }

  @Test
  void verbosePlanScoresAsThePlainOneDoes() {
    for (Example example : Shop.EXAMPLES.subList(0, 10)) {
      assertAlike(
          SCORER.score(PlanParser.parse(Shop.explain("VERBOSE,", example.group()))),
          SCORER.score(example.plan()));
    }
  }

  @Test
  void hardBoundsHold() {
    assertThat(score("SELECT count(*) FROM item WHERE amount > 99").rows()).isEqualTo(1);
    assertThat(score("SELECT * FROM orders WHERE id = 77").rows()).isLessThanOrEqualTo(1);
    assertThat(score("SELECT * FROM item LIMIT 12").rows()).isLessThanOrEqualTo(12);
    Plan hiddenLimit =
        Shop.run("SELECT * FROM orders WHERE state = 'open' AND total < 20 LIMIT 50");
    assertThat(SCORER.score(hiddenLimit.withLimit(50)).rows()).isBetween(25.0, 50.0);
  }

  @Test
  void writeReportsTheRowsThatItChanges() {
    Prediction update = score("UPDATE orders SET total = 0 WHERE state = 'open' AND total < 20");

    assertThat(update.rows()).isCloseTo(300, withinPercentage(30));
    assertThat(update.basis()).isEqualTo(Prediction.Basis.MODEL);
  }

  @Test
  void writingRowsCostsMoreThanFindingThem() {
    Prediction insert = score("INSERT INTO item SELECT * FROM item");

    assertThat(insert.nodes().get(0).millis()).isGreaterThan(90);
  }

  @Test
  void insertChecksItsForeignKeysAndDeleteWritesNoIndex() {
    double insert = score("INSERT INTO item SELECT * FROM item").nodes().get(0).millis();
    double update = score("UPDATE item SET amount = 0").nodes().get(0).millis();
    double delete = score("DELETE FROM item").nodes().get(0).millis();

    assertThat(update).isStrictlyBetween(1.5 * delete, insert / 1.5);
  }

  @Test
  void aggregateReportsTheRowsBelowIt() {
    Prediction count = score("SELECT count(*) FROM orders WHERE state = 'open' AND total < 20");

    assertThat(count.rowsProcessed()).isCloseTo(300, withinPercentage(30));
  }

  @Test
  void planOnOtherTablesGoesToTheFallback() {
    Prediction other = score("SELECT * FROM pg_class");

    assertThat(other.basis()).isEqualTo(Prediction.Basis.PLANNER);
    assertThat(other.rows()).isEqualTo(other.plannerRows());
  }

  @Test
  void unknownNodeKeepsThePlannersRowsAndWidensTheInterval() {
    String json = Shop.explain("", "SELECT * FROM orders ORDER BY total");
    Prediction known = SCORER.score(PlanParser.parse(json));
    Prediction unknown =
        SCORER.score(PlanParser.parse(json.replace("\"Sort\"", "\"Quantum Sort\"")));

    assertThat(unknown.rows()).isEqualTo(unknown.plannerRows());
    assertThat(unknown.millisHigh() / unknown.millisLow())
        .isGreaterThan(known.millisHigh() / known.millisLow());
  }

  @Test
  void timeKeepsGrowingFarBeyondTheLabels() {
    assertThat(score("SELECT * FROM item a, item b, orders c").millis()).isGreaterThan(1e6);
  }

  @Test
  void filterOnAHugeJoinDoesNotMakeItLookCheap() {
    // The filter is tested on 230 million pairs.
    String join =
        "SELECT count(*) FROM item a JOIN item b ON a.amount = b.amount AND a.product > b.product";

    assertThat(score(join).millis()).isGreaterThan(500);
  }

  @Test
  void tableThatHasChangedLosesItsSample() {
    Plan plan = Shop.run("SELECT * FROM customer WHERE joined < DATE '2020-06-01' AND id > 400");
    try (Scorer scorer = open(0)) {
      assertThat(scorer.score(plan).rows()).isLessThan(10);
      scorer.rescale(new TableName("public", "customer"), Double.NaN);
      assertThat(scorer.score(plan).rows()).isGreaterThan(20);
    }
  }

  @Test
  void closedScorerThrows() {
    Scorer scorer = open(0);
    scorer.close();

    assertThatThrownBy(() -> scorer.score(Shop.plans().get(0))).isInstanceOf(ModelException.class);
  }

  private static Prediction score(String sql) {
    return SCORER.score(PlanParser.parse(Shop.explain("", sql)));
  }

  private static Scorer open(int slots) {
    return new ModelScorer(
        Shop.model().contents(), Device.CPU, slots, () -> PlannerScorer.INSTANCE);
  }

  private static void assertAlike(Prediction actual, Prediction expected) {
    assertThat(actual.millisHigh()).isCloseTo(expected.millisHigh(), withinPercentage(0.01));
    for (int i = 0; i < expected.nodes().size(); i++) {
      assertThat(actual.nodes().get(i).rows())
          .isCloseTo(expected.nodes().get(i).rows(), withinPercentage(0.01));
      assertThat(actual.nodes().get(i).millis())
          .isCloseTo(expected.nodes().get(i).millis(), withinPercentage(0.01));
    }
  }
}
