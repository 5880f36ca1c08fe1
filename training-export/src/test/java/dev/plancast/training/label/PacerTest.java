package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PacerTest {

  @Test
  void slowQueriesGetAboutAQuarterOfTheTime() {
    Pacer pacer = new Pacer(Duration.ofMinutes(10));
    Random random = new Random(1);
    double spent = 0;
    double slow = 0;
    while (spent < 600_000) {
      // Unpaced, the tenth that take seconds would use nearly all of the time.
      double millis =
          random.nextDouble() < 0.1
              ? 1_000 + 4_000 * random.nextDouble()
              : 40 * random.nextDouble();
      double cost = 100 * millis;
      OptionalLong timeout = pacer.timeout(cost);
      if (timeout.isPresent()) {
        double taken = Math.min(millis, timeout.getAsLong());
        pacer.ran(cost, taken, taken == millis);
        spent += taken;
        slow += taken >= 500 ? taken : 0;
      }
    }
    assertThat(slow / spent).isBetween(0.15, 0.3);
  }

  @Test
  void theTimeoutGrowsOnADatabaseWhereEverythingIsSlow() {
    Pacer pacer = new Pacer(Duration.ofMinutes(10));
    long atFirst = pacer.longestTimeout();
    for (int i = 0; i < 16; i++) {
      pacer.ran(1e6, 1_000, true);
    }
    assertThat(pacer.longestTimeout()).isGreaterThan(5 * atFirst).isLessThanOrEqualTo(60_000);
    assertThat(pacer.timeout(1e6)).isPresent();
  }
}
