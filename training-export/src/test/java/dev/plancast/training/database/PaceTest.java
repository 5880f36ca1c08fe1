package dev.plancast.training.database;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PaceTest {

  private final Pace pace =
      new Pace(DoubleStream.generate(() -> 1e6).limit(10).toArray(), ofSeconds(100));

  @Test
  void aSlowStartChangesNothing() {
    pace.took(0);

    assertThat(pace.rowsOf(1, 30_000, ofSeconds(10))).isEqualTo(30_000);
  }

  @Test
  void theRowsThatThereIsTimeForAreSharedAmongTheTablesLeft() {
    pace.took(30_000);
    pace.took(30_000);

    assertThat(pace.rowsOf(2, 30_000, ofSeconds(19))).isEqualTo(30_000);
    assertThat(pace.rowsOf(2, 30_000, ofSeconds(50))).isBetween(5_500, 7_500);
    assertThat(pace.rowsOf(2, 30_000, ofSeconds(101))).isEqualTo(100);
  }
}
