package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.feature.WorkKind;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanParser;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PriceFitTest {
  private static final int ROWS_READ = WorkKind.ROWS_READ.ordinal();
  private static final PlanEncoder ENCODER = ModelFile.builtin().encoder();

  @Test
  void findsTheServersSpeedThoughATenthOfTheLabelsAreFarOut() {
    Random random = new Random(1);
    Prices prices =
        PriceFit.of(
            Prices.NONE,
            IntStream.range(0, 300)
                .mapToObj(i -> scan(1e4 * (1 + random.nextInt(500)), i % 10 == 0 ? 120 : 3))
                .toList());

    assertThat(prices.factor(Operation.SEQ_SCAN, ROWS_READ)).isCloseTo(3, withinPercentage(10));
    assertThat(prices.factor(Operation.SORT, WorkKind.COMPARISONS.ordinal()))
        .as("work that no label had keeps its price, at that speed")
        .isCloseTo(3, withinPercentage(10));
    assertThat(prices.mostCorrection(new Prices.Subject(Operation.SORT, false, 1), new float[] {1}))
        .isEqualTo(1);
  }

  /** Returns a scan that took so many times its time at the starting prices. */
  private static TrainingExample scan(double rows, double factor) {
    String json =
        """
        [{"Plan": {"Node Type": "Seq Scan", "Plan Rows": %s, "Total Cost": %s}}]""";
    EncodedPlan encoded = ENCODER.encode(PlanParser.parse(json.formatted(rows, rows / 50)));
    double millis = 0;
    for (float amount : encoded.steps().get(0).amounts()) {
      millis += factor * amount;
    }
    TrainingExample.Time time =
        new TrainingExample.Time(TrainingExample.Node.of(encoded.steps()), millis, false, 1);
    return new TrainingExample(encoded.nodes(), List.of(), List.of(time));
  }
}
