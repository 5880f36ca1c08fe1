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
import dev.plancast.training.evaluate.QErrors;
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
        "samples=none strings=hash tasks=time time-weight=auto",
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
    QErrors exact = QErrors.of(new double[] {1});
    Comparison lost = new Comparison(QErrors.of(new double[] {2}), exact);

    assertThat(
            new TrainedModel(model.contents(), model.rows(), lost, 1, List.of(), false).summary())
        .contains("no better than PostgreSQL at time");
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
