package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.plancast.training.fit.Example;
import dev.plancast.training.generate.TrainingQuery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A label's time doesn't depend on the state of the server at the moment when it was taken. */
class LabelTimesTest {

  private static final TrainingQuery QUERY =
      new TrainingQuery("TABLE t", OptionalDouble.empty(), TrainingQuery.Origin.EASY);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {0, 30, 90})
  void timesAreTheSameHoweverManyFellInSlowSpells(int slowPercent) throws IOException {
    List<Label> labels = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      labels.add(i < slowPercent ? label(160, 1.15) : label(100, 0.62));
    }

    assertThat(read(labels))
        .hasSize(100)
        .allSatisfy(example -> assertThat(example.millis()).isCloseTo(100, within(2.0)));
  }

  @Test
  void timeoutInASlowSpellIsALowerBoundAtFullSpeed() throws IOException {
    Label stopped =
        new Label(
            QUERY,
            "[{\"Plan\": {\"Node Type\": \"Result\", \"Plan Rows\": 1}}]",
            OptionalDouble.of(1600),
            OptionalDouble.of(1.15));

    assertThat(read(List.of(label(1, 0.62), stopped)).get(1).millis())
        .isCloseTo(1000, within(20.0));
  }

  @Test
  void labelOfAnEarlierReleaseKeepsItsTime() throws IOException {
    Label earlier = new Label(QUERY, plan(160, 0), OptionalDouble.empty(), OptionalDouble.empty());

    assertThat(read(List.of(label(1, 0.62), earlier)).get(1).millis()).isEqualTo(160);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, true",
    "150, 400, true",
    "150, 0, false",
    "150, 20000, false",
    "900, 3, false"
  })
  void runIsRepeatedIfQuickOrIfItMayHaveWaitedForTheDisk(double millis, int read, boolean again) {
    ExecutedPlan run = ExecutedPlan.of(plan(millis, read));

    assertThat(run.isWorthRepeating()).isEqualTo(again);
    assertThat(run.json()).doesNotContain("Blocks");
  }

  private List<Example> read(List<Label> labels) throws IOException {
    List<String> lines = new ArrayList<>(List.of(LabelStore.HEADER));
    for (Label label : labels) {
      lines.add(LabelCodec.encode(label));
    }
    Files.write(folder.resolve(LabelStore.LABELS), lines);
    Files.copy(
        Path.of("src/test/resources/formats/labels-2", LabelStore.SNAPSHOT),
        folder.resolve(LabelStore.SNAPSHOT));
    return LabelStore.read(folder).examples();
  }

  private static Label label(double millis, double reference) {
    return new Label(QUERY, plan(millis, 0), OptionalDouble.empty(), OptionalDouble.of(reference));
  }

  private static String plan(double millis, int blocksRead) {
    return """
        [{"Plan": {"Node Type": "Result", "Plan Rows": 1, "Actual Rows": 1, "Actual Loops": 1, "Shared Read Blocks": %s},
          "Execution Time": %s}]"""
        .formatted(blocksRead, millis);
  }
}
