package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PacerTest {

  @Test
  void slowQueriesGetTheirShareOfTheTimeAndQuickOnesTheRest() {
    Pacer pacer = new Pacer(Duration.ofMinutes(10));
    Random random = new Random(1);
    double spent = 0;
    double slow = 0;
    int labels = 0;
    while (spent < 600_000) {
      // Unpaced, times from 1 ms to 5 s would give about 1,000 labels.
      double millis = Math.pow(5_000, random.nextDouble());
      double taken = 2;
      if (pacer.timeout(100 * millis).isPresent()) {
        pacer.ran(100 * millis, millis, true, false);
        taken += millis;
        slow += millis >= 150 ? millis : 0;
        labels++;
      }
      pacer.passed(taken);
      spent += taken;
    }
    assertThat(slow / spent).isBetween(0.3, 0.45);
    assertThat(labels).isGreaterThan(10_000);
  }

  @Test
  void aDatabaseWhereEverythingIsSlowIsStillLabelled() {
    Pacer pacer = new Pacer(Duration.ofMinutes(10));
    assertThat(Stream.generate(() -> pacer.timeout(1e9)).limit(100).filter(OptionalLong::isPresent))
        .hasSize(3);
  }

  @Test
  void aSlowLogLeavesTimeForOtherQueries() {
    Pacer pacer = new Pacer(Duration.ofMinutes(2));
    pacer.ran(1e5, 1_000, true, true);
    pacer.passed(1_000);
    assertThat(pacer.hasTimeForLog()).isFalse();
    pacer.passed(3_000);
    assertThat(pacer.hasTimeForLog()).isTrue();
  }
}
