package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.UserError;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Trial;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainerTest {

  @TempDir Path folder;

  @Test
  void beatsPostgresAtRowsOnHeldOutQueries() {
    TrainedModel model = Shop.model();

    assertThat(model.rows().model().p90()).isLessThan(2);
    assertThat(model.rows().postgres().p90()).isGreaterThan(4);
    assertThat(model.curve().stream().min(Double::compare).orElseThrow())
        .isLessThan(model.curve().get(0));
  }

  @Test
  void sameLabelsAndSeedGiveTheSameFile() {
    Shop.model().write(folder.resolve("one"));
    Shop.train(Shop.EXAMPLES, Settings.defaults(1)).write(folder.resolve("two"));

    assertThat(folder.resolve("two")).hasSameBinaryContentAs(folder.resolve("one"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "preset=paper",
        "representation=plain predicates=lstm samples=fraction strings=embedding tasks=rows",
        "samples=none tasks=time time-weight=auto",
        "names=on strings=rules",
        "names=off"
      })
  void everyVariantTrainsExportsAndScores(String variant) {
    Settings settings = Settings.defaults(1).with(List.of(variant.split(" ")));
    // A deadline that has passed allows one step, which is enough to cross every part.
    TrainedModel model =
        Trainer.train(Shop.SNAPSHOT, Shop.EXAMPLES, settings, Instant.MIN, done -> {});
    model.write(folder.resolve("model"));

    assertThat(model.summary()).contains("Time ran out");
    try (Scorer scorer = ModelLoader.open(folder.resolve("model"), Device.CPU)) {
      for (Prediction prediction : scorer.scoreAll(Shop.plans().subList(0, 10))) {
        assertThat(prediction.millisLow()).isPositive();
        assertThat(prediction.millis()).isBetween(prediction.millisLow(), prediction.millisHigh());
        assertThat(prediction.rows()).isBetween(0.0, 1e6);
      }
    }
  }

  @Test
  void onlyAModelWithoutSamplesLearnsNames() {
    Settings defaults = Settings.defaults(1);
    TrainedModel fromPlans =
        Trainer.train(Snapshot.EMPTY, Shop.EXAMPLES, defaults, Instant.MIN, done -> {});

    assertThat(Shop.model().contents().vocabulary().names()).isEmpty();
    assertThat(fromPlans.contents().vocabulary().names()).contains("table orders", "orders.total");
  }

  @Test
  void resumingStartsWhereTheEarlierModelEnded() {
    TrainedModel earlier = Shop.model();
    TrainedModel resumed =
        Trainer.resume(
            earlier.contents(), Shop.SNAPSHOT, Shop.EXAMPLES, 1, Instant.MIN, done -> {});

    assertThat(resumed.curve().get(0))
        .isEqualTo(earlier.curve().stream().min(Double::compare).orElseThrow());
  }

  @Test
  void timeoutIsLearnedAsALowerBound() {
    List<Example> examples = new ArrayList<>(Shop.EXAMPLES.subList(0, 20));
    String shape = "SELECT * FROM generate_series(1, %d) WHERE pg_sleep(1) IS NULL";
    for (int i = 0; i < 20; i++) {
      Plan plan = PlanParser.parse(Shop.explain("", shape.formatted(100 + i)));
      examples.add(new Example(plan, OptionalDouble.of(200), "slow" + i));
    }
    Trainer.train(Snapshot.EMPTY, examples, Settings.defaults(1), Instant.MAX, done -> {})
        .write(folder.resolve("model"));

    try (Scorer scorer = ModelLoader.open(folder.resolve("model"), Device.CPU)) {
      assertThat(scorer.score(examples.get(25).plan()).millis()).isGreaterThan(150);
    }
  }

  @Test
  void saysPlainlyWhenItIsNoBetter() {
    TrainedModel model = Shop.model();
    // Exact rows, and a time that is far too long.
    List<Trial> flat =
        model.heldOut().trials().stream()
            .map(
                it ->
                    new Trial(
                        it.name(),
                        new EstimateFigures(
                            it.rows(),
                            0,
                            1e6,
                            1e6,
                            1e6,
                            "model",
                            it.forecast().plannerRows(),
                            0,
                            "",
                            List.of()),
                        it.plan(),
                        it.timeoutMillis()))
            .toList();

    assertThat(new TrainedModel(model.contents(), new Evaluation(flat), List.of(), false).summary())
        .contains("no better than PostgreSQL at time")
        .containsPattern("Limit of 1,000 ms +0 +" + flat.size() + " +0");
  }

  @Test
  void loggedShapesAreHeldOutWholeAndReportedApart() {
    List<Example> examples = new ArrayList<>();
    for (Example example : Shop.EXAMPLES) {
      int place = examples.size();
      String group = place % 2 == 0 ? example.group() : Example.loggedGroup("s" + place % 20);
      examples.add(new Example(example.plan(), example.timeoutMillis(), group));
    }
    Split split = Split.of(examples, 1);

    assertThat(split.validation().stream().map(Example::group).filter(Example::isLogged).distinct())
        .hasSize(2)
        .doesNotContainAnyElementsOf(split.training().stream().map(Example::group).toList());
    assertThat(
            Trainer.train(Shop.SNAPSHOT, examples, Settings.defaults(1), Instant.MIN, done -> {})
                .summary())
        .contains("Rows, 2 logged shapes", "Time, 2 logged shapes");
  }

  @Test
  void tooFewLabelsAreAnError() {
    assertThatThrownBy(() -> Shop.train(Shop.EXAMPLES.subList(0, 3), Settings.defaults(1)))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("at least 5");
  }

  @Test
  void badSettingSaysWhatIsAllowed() {
    assertThatThrownBy(() -> Settings.defaults(1).with("samples=all"))
        .hasMessageContaining("joins, fraction, bitmap, none");
    assertThatThrownBy(() -> Settings.defaults(1).with("colour=red"))
        .hasMessageContaining("representation, predicates");
  }
}
