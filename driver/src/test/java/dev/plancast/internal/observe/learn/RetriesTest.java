package dev.plancast.internal.observe.learn;

import static dev.plancast.internal.observe.learn.Retries.FIRST_WAIT;
import static dev.plancast.internal.observe.learn.Retries.LONGEST_WAIT;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RetriesTest {

  private final Retries retries = new Retries();

  @Test
  void oneRunIsLetThroughAfterAWaitThatFurtherRefusalsDoNotPutOff() {
    retries.refused(1, 0);
    retries.refused(1, FIRST_WAIT - 1);

    assertThat(retries.take(1, FIRST_WAIT - 1)).isFalse();
    assertThat(retries.take(2, FIRST_WAIT)).isFalse();
    assertThat(retries.take(1, FIRST_WAIT)).isTrue();
    assertThat(retries.take(1, FIRST_WAIT)).isFalse();
  }

  @Test
  void theWaitDoublesUpToTheLongestAndStartsAfreshAfterAQuietTime() {
    long now = 0;
    for (int round = 0; round < 10; round++) {
      retries.refused(1, now);
      now += Math.min(LONGEST_WAIT, FIRST_WAIT << round);
      assertThat(retries.take(1, now - 1)).isFalse();
      assertThat(retries.take(1, now)).isTrue();
    }
    now += 2 * LONGEST_WAIT;
    retries.refused(1, now);
    assertThat(retries.take(1, now + FIRST_WAIT)).isTrue();
  }
}
