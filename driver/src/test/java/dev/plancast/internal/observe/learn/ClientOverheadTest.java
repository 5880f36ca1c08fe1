package dev.plancast.internal.observe.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.session.LockWait;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ClientOverheadTest {

  private static final PlanNode SCAN =
      PlanParser.parse(
              "{\"Plan\": {\"Node Type\": \"Seq Scan\", \"Plan Rows\": 1, \"Plan Width\": 8}}")
          .root();

  private final ClientOverhead overhead = new ClientOverhead();

  @Test
  void aDistantServersRoundTripIsNotExecution() {
    assertThat(planned(run(30.1, 1, 1), 30.4).given(0.02)).isEqualTo(0.02);
    assertThat(planned(run(131, 1, 1), 31.5).given(1)).isCloseTo(100, withinPercentage(2));
    assertThat(overhead.serverTime(run(30.2, 1, 1)).low()).isLessThan(1);
  }

  @Test
  void aSlowRunWithoutAPlanIsNotTakenForARoundTrip() {
    assertThat(overhead.serverTime(run(400, 1, 1)).given(1)).isCloseTo(400, withinPercentage(1));
  }

  @Test
  void aCursorsRoundTripsAreNotExecution() {
    assertThat(planned(run(2_010, 10_000, 1_000), 2.3).given(10)).isEqualTo(10);
  }

  @Test
  void sendingManyRowsIsNotExecution() {
    assertThat(planned(run(300, 1_000_000, 1), 0.3).given(80)).isEqualTo(80);
  }

  @Test
  void aRunThatIsAllOverheadStillRefutesAHighEstimate() {
    assertThat(planned(run(0.5, 1, 1), 0.6).given(50)).isLessThan(0.5);
  }

  private ServerTime planned(MeasuredOutcome run, double explainMillis) {
    return overhead.serverTime(run, explainMillis, SCAN, 1);
  }

  private static MeasuredOutcome run(double millis, long rows, int trips) {
    return new MeasuredOutcome(
        millis, rows, true, Optional.empty(), true, trips, LockWait.UNKNOWN, false);
  }
}
