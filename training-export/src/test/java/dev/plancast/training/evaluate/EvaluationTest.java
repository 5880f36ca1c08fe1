package dev.plancast.training.evaluate;

import static dev.plancast.training.evaluate.Trials.plan;
import static dev.plancast.training.evaluate.Trials.trial;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.plancast.internal.plan.Plan;
import dev.plancast.training.evaluate.Evaluation.Verdicts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EvaluationTest {

  private final Trial stopped = trial("stopped", 1, 0, 400, 1);
  private final Evaluation evaluation =
      new Evaluation(
          List.of(
              trial("exact", 10, 10, 200, 200),
              trial("over", 80, 20, 150, 50),
              trial("under", 50, 100, 20, 500),
              new Trial("stopped", stopped.forecast(), stopped.plan(), OptionalDouble.of(300))));

  @Test
  void aQErrorIsSymmetricAndFlooredAtOne() {
    assertThat(QError.of(2, 8)).isEqualTo(4).isEqualTo(QError.of(8, 2));
    assertThat(QError.of(0, 0.3)).isEqualTo(1);
  }

  @Test
  void quantilesInterpolate() {
    QErrors errors = QErrors.of(new double[] {11, 1, 3, 2, 5, 4});

    assertThat(errors.median()).isEqualTo(3.5);
    assertThat(errors.p90()).isEqualTo(8);
  }

  @Test
  void theCostFitRecoversAPowerLaw() {
    CostFit fit = CostFit.fit(List.of(plan(100, 1, 30), plan(10_000, 1, 300)));

    assertThat(fit.millis(plan(1_000_000, 1, 1))).isCloseTo(3_000, within(1e-6));
  }

  @Test
  void manyInstantQueriesDoNotSpoilPostgresFitForTheOthers() {
    List<Plan> plans = new ArrayList<>(Collections.nCopies(200, plan(50, 1, 0.01)));
    IntStream.rangeClosed(1, 20).forEach(i -> plans.add(plan(1_000 * i, 1, 10 * i)));

    assertThat(CostFit.fit(plans).millis(plan(2_000, 1, 1))).isCloseTo(20, within(1e-6));
  }

  @Test
  void errorsLeaveOutWhatTimedOut() {
    assertThat(evaluation.rows().plancast().median()).isEqualTo(2);
    assertThat(evaluation.rows().postgres().quantile(1)).isEqualTo(10);
    assertThat(evaluation.time().plancast().median()).isEqualTo(3);
    assertThat(evaluation.coverage()).isEqualTo(1.0 / 3);
    assertThat(evaluation.worst(4))
        .map(Trial::name)
        .containsExactly("under", "over", "exact", "stopped");
  }

  @Test
  void aTimeoutSettlesAVerdictOnlyForLimitsBelowIt() {
    assertThat(evaluation.plancastVerdicts(100)).isEqualTo(new Verdicts(2, 1, 1));
    assertThat(evaluation.plancastVerdicts(350)).isEqualTo(new Verdicts(0, 0, 1));
  }
}
