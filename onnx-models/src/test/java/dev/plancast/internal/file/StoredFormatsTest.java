package dev.plancast.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StoredFormatsTest {

  static IntStream formats() {
    return IntStream.of(1, 2);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void storedModelStillGivesItsEstimates(int format) {
    Stored stored = Stored.of(format);
    assertThat(stored.estimates()).isNotEmpty();
    try (Scorer scorer =
        new ModelScorer(
            stored.model(), Device.CPU, ModelScorer.POOL_SLOTS, () -> PlannerScorer.INSTANCE)) {
      for (Stored.Estimate then : stored.estimates()) {
        Prediction now = scorer.score(then.plan());

        // A later release may follow other sampled rows, or leave an exact count uncorrected.
        assertThat(now.rows()).isCloseTo(then.rows(), withinPercentage(2));

        assertThat(now.millis()).isCloseTo(then.millis(), withinPercentage(2));
        // A later release may raise the upper bound to a bad case.
        assertThat(now.millisHigh()).isGreaterThan(0.99 * then.millisHigh());
      }
    }
  }
}
