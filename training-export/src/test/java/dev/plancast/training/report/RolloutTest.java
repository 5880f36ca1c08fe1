package dev.plancast.training.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Trials;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RolloutTest {

  @Test
  void aModelThatIsClearlyWorseIsHeldBackAndOneThatIsAsGoodIsNot() {
    assertThat(new Rollout(offBy(1.25, 40), offBy(1.2, 40)).objections()).isEmpty();
    assertThat(new Rollout(offBy(1.2, 40), offBy(5, 40)).objections()).isEmpty();
    assertThat(new Rollout(offBy(5, 40), offBy(1.2, 40)).objections())
        .containsExactly("its times are worse", "more of its verdicts are wrong");
  }

  @Test
  void tooFewQueriesJudgeNothing() {
    assertThat(new Rollout(offBy(1, 5), offBy(5, 5)).objections())
        .singleElement()
        .asString()
        .contains("only 5 queries");
    assertThat(TrainingSummary.tooFew(offBy(1, 5)))
        .get()
        .asString()
        .contains("too few labels to judge")
        .doesNotContain("1.00");
    assertThat(TrainingSummary.tooFew(offBy(1, 40))).isEmpty();
  }

  private static Evaluation offBy(double factor, int queries) {
    return new Evaluation(
        IntStream.rangeClosed(1, queries)
            .mapToObj(i -> Trials.trial("q" + i, 10, 10, factor * 10 * i, 10 * i))
            .toList());
  }
}
