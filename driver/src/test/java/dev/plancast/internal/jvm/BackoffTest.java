package dev.plancast.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BackoffTest {
  private static final long FIRST = 1_000;
  private static final long LONGEST = Backoff.LONGEST_FACTOR * FIRST;
  private final Backoff backoff = new Backoff(FIRST);

  @Test
  void oneCallerTriesAgainAfterAWaitThatFurtherFailuresDoNotPutOff() {
    assertThat(backoff.tryAgain(0)).isFalse();
    backoff.failed(0);
    backoff.failed(FIRST - 1);
    assertThat(backoff.isWaiting(FIRST - 1)).isTrue();
    assertThat(backoff.tryAgain(FIRST)).isTrue();
    assertThat(backoff.tryAgain(FIRST)).isFalse();
    assertThat(backoff.isWaiting(FIRST)).isFalse();
  }

  @Test
  void theWaitDoublesUpToTheLongestAndStartsAfreshAfterAQuietTime() {
    long now = 0;
    for (int round = 0; round < 10; round++) {
      backoff.failed(now);
      now += Math.min(LONGEST, FIRST << round);
      assertThat(backoff.tryAgain(now - 1)).isFalse();
      assertThat(backoff.tryAgain(now)).isTrue();
    }
    now += 2 * LONGEST;
    backoff.failed(now);
    assertThat(backoff.tryAgain(now + FIRST)).isTrue();
  }
}
