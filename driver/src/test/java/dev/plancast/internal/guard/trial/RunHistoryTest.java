package dev.plancast.internal.guard.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RunHistoryTest {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final double LIMIT = 200;

  private final RunHistory history = new RunHistory();

  @Test
  void theWaitForATrialDoubles() {
    List<Long> tried =
        LongStream.range(0, 200)
            .filter(second -> history.takeFirstTrial(second, "a", LIMIT, second * SECOND) != null)
            .boxed()
            .toList();

    assertThat(tried).containsExactly(10L, 30L, 70L, 150L);
  }

  @Test
  void failedTrialsOfAnyNumberOfStatementsStayWithinTheirShare() {
    int seconds = 100;
    int trials = 0;
    for (int i = 0; i < seconds * 1_000; i++) {
      trials +=
          history.takeFirstTrial(i % 500, "s" + i % 500, LIMIT, i * SECOND / 1_000) != null ? 1 : 0;
    }

    assertThat(trials * LIMIT / (seconds * 1_000)).isBetween(TimeShare.SHARE / 2, TimeShare.SHARE);
  }

  @Test
  void aTrialThatFinishesLeavesTheShareToTheNext() {
    history.takeFirstTrial(1, "a", LIMIT, 0);
    history.takeFirstTrial(2, "b", LIMIT, 0);
    TimeShare payer = history.takeFirstTrial(1, "a", LIMIT, RunHistory.FIRST_WAIT);
    assertThat(history.takeFirstTrial(2, "b", LIMIT, RunHistory.FIRST_WAIT)).isNull();

    history.refund(payer);

    assertThat(history.takeFirstTrial(2, "b", LIMIT, RunHistory.FIRST_WAIT)).isNotNull();
  }
}
