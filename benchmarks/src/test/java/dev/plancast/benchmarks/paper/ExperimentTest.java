package dev.plancast.benchmarks.paper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.evaluate.QErrors;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.label.LabelStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentTest {

  @TempDir Path folder;

  @Test
  void singleTableRunIsJudgedOnHeldOutStringFiltersAndKept() {
    List<Example> labels = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      String filter = i % 2 == 0 ? "((a = 1) OR (b ~~ 'x%'::text))" : "(d > '2020-01-01'::date)";
      labels.add(new Example(scan(filter, i % 2 == 0 ? 30 : 10), OptionalDouble.empty(), "" + i));
    }
    Experiment experiment =
        Experiment.singleTable(folder, new LabelStore(Snapshot.EMPTY, labels, 0), 100);
    FitErrors run = experiment.run(Method.POSTGRES, 1);
    assertThat(run.rowErrors()).containsExactly(3.0, 3.0, 3.0);

    Experiment resumed =
        new Experiment(folder, Snapshot.EMPTY, experiment.examples(), seed -> List.of());
    assertThat(resumed.run(Method.POSTGRES, 1)).isEqualTo(run);
  }

  @Test
  void cellIsTheMedianOverTheSeedsWithTheRangeOfItsTail() {
    List<QErrors> seeds = Stream.of(9.0, 2.0, 3.0).map(e -> QErrors.of(new double[] {e})).toList();
    assertThat(new BySeed(seeds)).hasToString("3.00, 3.00 (2.00 to 9.00)");
  }

  @Test
  void poolingRowIsThePapersPreset() {
    Settings preset = Settings.defaults(1).with("preset=paper");
    assertThat(Method.POOL.settings(1).features()).isEqualTo(preset.features());
    assertThat(Method.POOL.settings(1).architecture())
        .isEqualTo(preset.architecture())
        .isNotEqualTo(Method.RULES.settings(1).architecture());
  }

  private static Plan scan(String filter, int rows) {
    return PlanParser.parse(
        """
        {"Plan": {"Node Type": "Seq Scan", "Relation Name": "t", "Filter": "%s", "Plan Rows": 10,
          "Actual Rows": %s}, "Execution Time": 1}
        """
            .formatted(filter, rows));
  }
}
