package dev.plancast.internal.observe.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.Estimate.Source;
import dev.plancast.internal.explain.PlanEstimate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The model expects 10 ms and 100 rows of every value, unless a test says otherwise. */
class CorrectionTest {

  private static final PlanEstimate MODEL = model(10);

  private StatementHistory history = StatementHistory.of("SELECT * FROM t WHERE a = ?");
  private long now;
  private ObservedRun.Cause cause = ObservedRun.Cause.LIKELY_WORK;

  @Test
  void theSameValuesMoveTowardsTheirFastestRunAndGetTheirLatestRows() {
    run(1, 25);
    run(1, 18);
    run(1, 90);
    run(1, MODEL, exactly(20), 7);

    assertThat(estimate(1).millis()).isCloseTo(14.8, withinPercentage(1));
    assertThat(estimate(1).rows()).isEqualTo(7);
    assertThat(estimate(1).source()).isEqualTo(Source.OBSERVED);
    assertThat(estimate(1).fromModel()).isEqualTo(MODEL);
  }

  @Test
  void aTimeThatThePlanDoesNotExplainTakesTwoRunsAndOneFastRunUndoesIt() {
    run(1, 900);
    assertThat(estimate(1).millis()).isEqualTo(10);

    run(1, 800);
    assertThat(estimate(1).millis()).isEqualTo(800);

    run(1, 10);
    assertThat(estimate(1).millis()).isEqualTo(10);
  }

  @Test
  void allTheRunsThatOneLockHeldUpCountAsOne() {
    for (int waiter = 0; waiter < 4; waiter++) {
      now = 0;
      run(1, 900 + waiter);
    }
    assertThat(estimate(1).millis()).isEqualTo(10);
  }

  @Test
  void pausesOfAFewMillisecondsRaiseNoLookup() {
    PlanEstimate lookup = model(0.02);
    for (int i = 0; i < 8; i++) {
      run(i % 4, lookup, exactly(15), 100);
    }
    assertThat(estimate(1, lookup).millis()).isEqualTo(0.02);
    assertThat(estimate(9, lookup).millis()).isEqualTo(0.02);
  }

  @Test
  void aWriteTakesThreeSlowRunsAndSaysNothingOfOtherRows() {
    history = StatementHistory.of("UPDATE t SET b = ? WHERE a = ?");
    run(2, 900);
    run(3, 900);
    run(1, 900);
    run(1, 900);
    assertThat(estimate(1).millis()).isEqualTo(10);

    run(1, 900);
    assertThat(estimate(1).millis()).isEqualTo(900);
    assertThat(estimate(4).millis()).isEqualTo(10);
  }

  @Test
  void runsThatMayAllHaveWaitedRaiseNothingUntilOneIsSeenToWork() {
    cause = ObservedRun.Cause.UNKNOWN;
    IntStream.range(0, 4).forEach(i -> run(1, 900));
    IntStream.range(0, 4).forEach(i -> run(2, 25));
    assertThat(estimate(1).millis()).isEqualTo(10);
    assertThat(estimate(2).millis()).isEqualTo(10);

    cause = ObservedRun.Cause.WORK;
    run(1, 900);
    assertThat(estimate(1).millis()).isEqualTo(900);
  }

  @Test
  void aPurgeThatFoundNothingDoesNotExcuseTheNext() {
    history = StatementHistory.of("DELETE FROM t WHERE a < ?");
    run(1, MODEL, exactly(0.1), 0);
    run(1, MODEL, exactly(0.1), 0);

    assertThat(estimate(1).millis()).isEqualTo(10);
    assertThat(estimate(1).rows()).isEqualTo(100);
  }

  @Test
  void aStatementThatIsSlowForEveryValueIsKnownBeforeANewOneRuns() {
    run(1, 700);
    run(2, 500);
    assertThat(estimate(9).millis()).isEqualTo(10);

    run(3, 600);
    assertThat(estimate(9).millis()).isEqualTo(500);

    run(4, 10);
    assertThat(estimate(9).millis()).isEqualTo(10);
  }

  @Test
  void cheapValuesThatRanWithoutAPlanShowThatAStatementIsNotAlwaysSlow() {
    run(1, 700);
    run(2, 500);
    history =
        history.plus(new ObservedRun(key(7), null, exactly(0.1), 1, true, false, cause, now, now));
    run(3, 600);

    assertThat(estimate(9).millis()).isEqualTo(10);
  }

  @Test
  void onlyValuesThatWereLatelyCostlyNeedAPlan() {
    run(1, 700);
    assertThat(history.reaches(() -> key(2), 200, 1e6)).isTrue();

    run(3, 10);
    assertThat(history.reaches(() -> key(1), 200, 1e6)).isTrue();
    assertThat(history.reaches(() -> key(2), 200, 1e6)).isFalse();

    run(1, 10);
    assertThat(history.reaches(() -> key(1), 200, 1e6)).isFalse();
  }

  @Test
  void cheapValuesExcuseOnlyThoseThatLookAlikeAndOnlyWhenTheyAreMany() {
    run(1, 0.1);
    assertThat(estimate(99).millis()).isEqualTo(MODEL.millisLow());

    IntStream.range(2, 12).forEach(value -> run(value, 0.1));
    assertThat(estimate(99).millis()).isLessThan(0.5);
    assertThat(estimate(99, model(400))).isEqualTo(model(400));
  }

  @Test
  void otherValuesCorrectRowsButNeverPastACountThatWasSeen() {
    IntStream.range(0, 3).forEach(value -> run(value, MODEL, exactly(10), 300));
    PlanEstimate larger =
        new PlanEstimate(200, 200, 10, 5, 20, Source.MODEL, 100, 1000, "", List.of(), null);

    assertThat(estimate(9).rows()).isEqualTo(300);
    assertThat(estimate(9, larger).rows()).isEqualTo(300);
  }

  @Test
  void aCostlyValueOutlastsAFloodOfCheapOnesInBoundedMemory() {
    run(1, 900);
    run(1, 900);
    IntStream.range(2, 1_000).forEach(value -> run(value, value % 2 == 0 ? 10 : 25));

    assertThat(estimate(1).millis()).isEqualTo(900);
    assertThat(history.newestFirst()).hasSizeLessThanOrEqualTo(64);
  }

  @Test
  void anUnfinishedRunRaisesAnEstimateAndNeverLowersOne() {
    for (int i = 0; i < 2; i++) {
      run(1, MODEL, ServerTime.atLeast(1), 0);
      run(2, MODEL, ServerTime.atLeast(500), 0);
    }
    assertThat(estimate(1).millis()).isEqualTo(10);
    assertThat(estimate(2).millis()).isEqualTo(500);
  }

  @Test
  void oldRunsStillRaiseAnEstimateButNoLongerLowerIt() {
    run(1, 1);
    run(2, 900);
    run(2, 900);
    assertThat(estimate(1).millis()).isEqualTo(1);

    now += Correction.FRESH_NANOS;
    assertThat(estimate(1).millis()).isEqualTo(10);
    assertThat(estimate(2).millis()).isEqualTo(900);
  }

  @Test
  void runsUnderAnotherPlanNoLongerCount() {
    run(1, 900);
    run(1, 900);
    PlanSummary indexed = new PlanSummary(2, 1000, 10, 100, false);

    assertThat(Correction.of(MODEL, indexed, key(1), history, now).figures()).isEqualTo(MODEL);
  }

  @Test
  void anEstimateThatIsReadLateDoesNotKnowItsOwnRun() {
    long start = now;
    run(1, 1);

    assertThat(Correction.of(MODEL, plan(MODEL), key(1), history, start).figures())
        .isEqualTo(MODEL);
  }

  private void run(int value, double millis) {
    run(value, MODEL, exactly(millis), 100);
  }

  private void run(int value, PlanEstimate model, ServerTime time, double rows) {
    long start = now + 1;
    now = start + (long) (time.low() * 1e6);
    history =
        history.plus(
            new ObservedRun(
                key(value), plan(model), time, rows, time.isFinished(), false, cause, start, now));
  }

  private PlanEstimate estimate(int value) {
    return estimate(value, MODEL);
  }

  private PlanEstimate estimate(int value, PlanEstimate model) {
    return Correction.of(model, plan(model), key(value), history, now).figures();
  }

  private static StatementKey key(int value) {
    return new StatementKey(0, value);
  }

  private static PlanSummary plan(PlanEstimate model) {
    return new PlanSummary(1, model.plannerCost(), model.millis(), model.rows(), false);
  }

  private static PlanEstimate model(double millis) {
    return new PlanEstimate(
        100,
        100,
        millis,
        millis / 2,
        millis * 2,
        Source.MODEL,
        100,
        100 * millis,
        "",
        List.of(),
        null);
  }

  private static ServerTime exactly(double millis) {
    return new ServerTime(millis, millis, millis);
  }
}
