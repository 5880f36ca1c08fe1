package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ScheduleTest {

  @Test
  void boundedFitEndsThoughItsErrorStillFalls() {
    assertThat(roundsUntilOver(Schedule.bounded(25_000), 100)).isEqualTo(30);
  }

  @Test
  void convergingFitGoesOnWhileItsErrorFallsAndEndsAtALowerRate() {
    Schedule schedule = Schedule.untilConverged(25_000);
    float first = schedule.rate(1_000);
    assertThat(roundsUntilOver(schedule, 100)).isEqualTo(112);
    assertThat(schedule.rate(1_000)).isLessThan(first / 10);
  }

  private static int roundsUntilOver(Schedule schedule, int improvingRounds) {
    int rounds = 0;
    schedule.check(1);
    while (!schedule.isOver()) {
      rounds++;
      boolean best = schedule.check(Math.pow(0.9, Math.min(rounds, improvingRounds)));
      assertThat(best).isEqualTo(rounds <= improvingRounds);
    }
    return rounds;
  }
}
