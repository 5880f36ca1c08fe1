package dev.plancast.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.report.Measured;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class OverheadTest {

  private final Overhead overhead = new Overhead();
  private final Subject subject = Subjects.of(1, 1, 10);

  @Test
  void aDistantServersRoundTripIsNotExecution() {
    Reading lookup = overhead.read(run(30.1, 1, 1), 30.4, subject);
    Reading report = overhead.read(run(131, 1, 1), 31.5, subject);

    assertThat(lookup.resolve(0.02)).isEqualTo(0.02);
    assertThat(report.resolve(1)).isCloseTo(100, withinPercentage(2));
  }

  @Test
  void aCursorsRoundTripsAreNotExecution() {
    Reading reading = overhead.read(run(2_010, 10_000, 1_000), 2.3, subject);

    assertThat(reading.resolve(10)).isEqualTo(10);
  }

  @Test
  void sendingManyRowsIsNotExecution() {
    Reading reading = overhead.read(run(300, 1_000_000, 1), 0.3, subject);

    assertThat(reading.resolve(80)).isEqualTo(80);
  }

  @Test
  void aRunThatIsAllOverheadStillRefutesAHighEstimate() {
    Reading reading = overhead.read(run(0.5, 1, 1), 0.6, subject);

    assertThat(reading.resolve(50)).isLessThan(0.5);
  }

  @Test
  void aColdExplainIsOutweighedByAWarmOne() {
    overhead.ask(subject, 0.5);

    assertThat(overhead.ask(subject, 40)).isLessThan(0.6);
  }

  private static Measured run(double millis, long rows, int trips) {
    return new Measured(millis, rows, true, Optional.empty(), true, trips);
  }
}
