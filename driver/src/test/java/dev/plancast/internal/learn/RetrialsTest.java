package dev.plancast.internal.learn;

import static dev.plancast.internal.learn.Retrials.FIRST_WAIT;
import static dev.plancast.internal.learn.Retrials.LONGEST_WAIT;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RetrialsTest {

  private final Retrials retrials = new Retrials();
  private final Correction raised = corrected(1, 10, 5_000);

  @Test
  void aRefusedStatementIsTriedOnceAfterAWaitThatFurtherRefusalsDoNotPutOff() {
    retrials.refused(raised, 0);
    retrials.refused(raised, FIRST_WAIT - 1);

    assertThat(claim(raised, FIRST_WAIT - 1)).isFalse();
    assertThat(claim(raised, FIRST_WAIT)).isTrue();
    assertThat(raised.withoutRaise().millis()).isEqualTo(10);
    assertThat(claim(raised, 100 * FIRST_WAIT)).isFalse();
  }

  @Test
  void theWaitDoublesUpToAnHourWhileTrialsAreSlow() {
    for (int trial = 0; trial < 12; trial++) {
      long wait = Math.min(LONGEST_WAIT, FIRST_WAIT << trial);
      retrials.refused(raised, 0);

      assertThat(claim(raised, wait - 1)).isFalse();
      assertThat(claim(raised, wait)).isTrue();
      assertThat(retrials.acquits(raised, Subjects.exactly(4_000))).isFalse();
    }
    assertThat(retrials.acquits(raised, Subjects.exactly(12))).isTrue();
    retrials.refused(raised, 0);
    assertThat(claim(raised, FIRST_WAIT)).isTrue();
  }

  @Test
  void aCheaperValueDoesNotUseUpTheTrial() {
    retrials.refused(raised, 0);

    assertThat(claim(corrected(2, 10, 12), FIRST_WAIT)).isFalse();
  }

  @Test
  void aCheaperValueThatIsRefusedTooGetsTheTrial() {
    retrials.refused(raised, 0);
    retrials.refused(corrected(2, 10, 300), 1);

    assertThat(claim(corrected(2, 10, 300), FIRST_WAIT)).isTrue();
  }

  @Test
  void whatTheModelItselfRefusesHasNoTrial() {
    Correction lowered = corrected(1, 9_000, 5_000);
    retrials.refused(lowered, 0);

    assertThat(claim(lowered, LONGEST_WAIT)).isFalse();
  }

  private boolean claim(Correction correction, long now) {
    return retrials.claim(correction, () -> now);
  }

  private static Correction corrected(int values, double raw, double millis) {
    Subject subject = Subjects.of(1, values, raw);
    return new Correction(subject, subject.raw().observed(100, millis, millis / 2, millis * 2), "");
  }
}
