package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TimeSharesTest {

  @Test
  void slowQueriesGetTheirShareOfTheTimeAndQuickOnesTheRest() {
    TimeShares shares = new TimeShares(Duration.ofMinutes(10));
    Random random = new Random(1);
    double spent = 0;
    double slow = 0;
    int labels = 0;
    while (spent < 600_000) {
      // Unpaced, times from 1 ms to 5 s would give about 1,000 labels.
      double millis = Math.pow(5_000, random.nextDouble());
      double taken = 2;
      if (shares.timeout(100 * millis).isPresent()) {
        shares.ran(100 * millis, millis, true, false);
        taken += millis;
        slow += millis >= 150 ? millis : 0;
        labels++;
      }
      shares.passed(taken);
      spent += taken;
    }
    assertThat(slow / spent).isBetween(0.3, 0.45);
    assertThat(labels).isGreaterThan(10_000);
  }

  @Test
  void aDatabaseWhereEverythingIsSlowIsStillLabelled() {
    TimeShares shares = new TimeShares(Duration.ofMinutes(10));
    assertThat(
            Stream.generate(() -> shares.timeout(1e9)).limit(100).filter(OptionalLong::isPresent))
        .hasSize(3);
  }

  @Test
  void aSlowLogLeavesTimeForOtherQueries() {
    TimeShares shares = new TimeShares(Duration.ofMinutes(2));
    shares.ran(1e5, 1_000, true, true);
    shares.passed(1_000);
    assertThat(shares.hasTimeForLog()).isFalse();
    shares.passed(3_000);
    assertThat(shares.hasTimeForLog()).isTrue();
  }
}
