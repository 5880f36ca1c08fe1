package dev.plancast.internal.learn;

import static dev.plancast.internal.learn.Subjects.exactly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.Estimate.Source;
import dev.plancast.internal.estimate.Figures;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KnowledgeTest {

  private final Knowledge knowledge = new Knowledge(() -> this.now);
  private long now;

  @Test
  void withoutRunsTheModelsFiguresStand() {
    Subject subject = Subjects.of(1, 1, 10);
    run(Subjects.of(2, 1, 10), 500);

    assertThat(knowledge.estimate(subject)).isSameAs(subject.raw());
  }

  @Test
  void theSameValuesGetTheTimeOfTheirFastestRunAndTheirRows() {
    Subject subject = Subjects.of(1, 1, 10);
    for (double millis : new double[] {95, 80, 120}) {
      run(subject, exactly(millis), 7, true);
    }

    Figures figures = knowledge.estimate(subject);
    assertThat(figures.millis()).isCloseTo(80, withinPercentage(2));
    assertThat(figures.rows()).isEqualTo(7);
    assertThat(figures.source()).isEqualTo(Source.OBSERVED);
  }

  @Test
  void fourSlowerRunsReplaceTheFastOnes() {
    Subject subject = Subjects.of(1, 1, 10);
    for (double millis : new double[] {10, 10, 400, 400, 400, 400}) {
      run(subject, millis);
    }

    assertThat(knowledge.estimate(subject).millis()).isCloseTo(400, withinPercentage(2));
  }

  @Test
  void oneSlowRunRaisesNoEstimateByMuch() {
    run(Subjects.of(1, 1, 10), 60_000);

    assertThat(millis(Subjects.of(1, 1, 10))).isLessThan(13);
    assertThat(millis(Subjects.of(1, 2, 10))).isLessThan(13);
  }

  @Test
  void allTheRunsThatOneLockHeldUpCountAsOne() {
    for (int i = 0; i < 30; i++) {
      long end = 60_000_000_000L + i * 1_000_000L;
      long start = i * 1_000_000_000L;
      Reading waited = exactly((end - start) / 1e6);
      knowledge.learn(
          Subjects.of(i % 5, i % 2, 10), new Observation(waited, 100, true, start, end));
    }

    for (int i = 0; i < 10; i++) {
      assertThat(millis(Subjects.of(i % 5, i % 2, 10))).isLessThan(13);
    }
  }

  @Test
  void otherValuesOfAStatementProfitFromItsRuns() {
    for (int values = 0; values < 8; values++) {
      run(Subjects.of(1, values, 10 + values), 5 * (10 + values));
    }

    assertThat(millis(Subjects.of(1, 99, 12))).isCloseTo(60, withinPercentage(10));
  }

  @Test
  void cheapValuesDoNotExcuseOneThatTheModelFindsExpensive() {
    for (int values = 0; values < 1_000; values++) {
      run(Subjects.of(1, values, 50, 1_000), exactly(0.5), 1, true);
    }

    Figures expensive = knowledge.estimate(Subjects.of(1, -1, 5_000, 1e6));
    assertThat(millis(Subjects.of(1, -2, 50))).isLessThan(1);
    assertThat(expensive.millis()).isGreaterThanOrEqualTo(2_500);
    assertThat(expensive.rows()).isEqualTo(1e6);
  }

  @Test
  void oneCheapValueDoesNotExcuseAnotherThatLooksAlike() {
    for (int i = 0; i < 1_000; i++) {
      run(Subjects.of(1, 1, 800), exactly(2), 0, true);
    }

    Figures other = knowledge.estimate(Subjects.of(1, 2, 800));
    assertThat(other.millis()).isGreaterThanOrEqualTo(400);
    assertThat(other.rows()).isEqualTo(100);
  }

  @Test
  void aValueSeenToBeExpensiveOutlastsAFloodOfCheapOnes() {
    Subject expensive = Subjects.of(1, -1, 2);
    Subject firstCheap = Subjects.of(1, 0, 2);
    run(expensive, 3_000);
    run(expensive, 3_000);
    run(firstCheap, exactly(2), 5, true);
    for (int values = 1; values < 20_000; values++) {
      run(Subjects.of(1, values, 2), 2);
    }

    assertThat(millis(expensive)).isEqualTo(3_000);
    assertThat(knowledge.estimate(firstCheap).rows()).as("forgotten").isEqualTo(100);
  }

  @Test
  void newStatementsFollowTheServersSpeed() {
    for (int statement = 0; statement < 30; statement++) {
      run(Subjects.of(statement, 1, 5 + statement), 6 * (5 + statement));
    }

    Figures unseen = knowledge.estimate(Subjects.of(99, 1, 100));
    assertThat(unseen.millis()).isCloseTo(600, withinPercentage(10));
    assertThat(unseen.source()).isEqualTo(Source.OBSERVED);
  }

  @Test
  void noisyRunsLeaveAGoodModelNearlyAsItIs() {
    Random random = new Random(1);
    double[] estimates = new double[300];
    for (int run = 0; run < estimates.length; run++) {
      Subject subject = Subjects.closelyKnown(run % 30, run, 20);
      estimates[run] = millis(subject);
      run(subject, 20 * Math.exp(0.4 * Math.abs(random.nextGaussian())));
    }

    Arrays.sort(estimates);
    assertThat(estimates[150]).as("the median; the runs' is 26").isBetween(20.0, 22.0);
    assertThat(estimates[270]).as("the p90; the runs' is 39").isLessThan(24);
  }

  @Test
  void aStatementThatIsAlwaysTwiceAsSlowIsLearnedHoweverGoodTheModel() {
    for (int run = 0; run < 240; run++) {
      run(Subjects.closelyKnown(run % 10, run, 20), run % 10 == 0 ? 40 : 20);
    }

    assertThat(millis(Subjects.closelyKnown(0, -1, 20))).isCloseTo(40, withinPercentage(10));
  }

  @Test
  void aSlownessThatLastsIsLearnedHoweverGoodTheModel() {
    for (int run = 0; run < 300; run++) {
      run(Subjects.closelyKnown(run % 30, run, 20), 32);
      now += 1_000_000_000L;
    }

    assertThat(millis(Subjects.closelyKnown(99, 1, 20))).isCloseTo(32, withinPercentage(10));
  }

  @Test
  void theBuiltInModelSoonFitsASlowerServer() {
    for (int statement = 0; statement < 20; statement++) {
      run(Subjects.builtin(statement, 10), 30);
    }

    assertThat(millis(Subjects.builtin(99, 100))).isCloseTo(300, withinPercentage(25));
  }

  @Test
  void oneBusyStatementDoesNotSpeakForTheServer() {
    for (int statement = 0; statement < 4; statement++) {
      run(Subjects.of(statement, 1, 10), 10);
    }
    for (int values = 0; values < 500; values++) {
      run(Subjects.of(5, values, 10), 100);
    }

    assertThat(millis(Subjects.of(99, 1, 100))).isEqualTo(100);
  }

  @Test
  void anUnfinishedRunRaisesAnEstimateAndNeverLowersOne() {
    Subject abandoned = Subjects.of(1, 1, 1_000);
    Subject timedOut = Subjects.of(2, 1, 10);
    for (int i = 0; i < 4; i++) {
      run(abandoned, Reading.atLeast(1), 10, false);
      run(timedOut, Reading.atLeast(2_000), 0, false);
    }

    assertThat(millis(abandoned)).isEqualTo(1_000);
    assertThat(knowledge.estimate(abandoned).rows()).isEqualTo(100);
    assertThat(millis(timedOut)).isCloseTo(2_000, withinPercentage(2));
  }

  @Test
  void correctedRowsKeepToACeilingThatTheModelAndAllRunsKeepTo() {
    Random random = new Random(1);
    for (int values = 0; values < 500; values++) {
      Subject subject =
          Subjects.of(1, values, Math.exp(random.nextGaussian() * 3), 1 + random.nextInt(10));
      Figures figures = knowledge.estimate(subject);

      assertThat(figures.rows()).isBetween(0.0, 10.0);
      assertThat(figures.millisLow()).isPositive();
      assertThat(figures.millis()).isFinite().isBetween(figures.millisLow(), figures.millisHigh());
      run(subject, exactly(Math.exp(random.nextGaussian() * 3)), 10, true);
    }
  }

  @Test
  void aCancelledRunDoesNotCapLaterOnes() {
    Subject subject = Subjects.of(1, 1, 5);
    run(subject, Reading.atLeast(100), 0, false);
    run(subject, 60_000);
    run(subject, 60_000);

    assertThat(millis(subject)).isCloseTo(60_000, withinPercentage(2));
  }

  @Test
  void aPurgeThatFoundNothingDoesNotExcuseTheNext() {
    Subject purge = new Subject(1, 1, 1, false, true, -1, Subjects.of(1, 1, 500, 100_000).raw());
    for (int i = 0; i < 10; i++) {
      run(purge, exactly(1), 0, true);
    }

    assertThat(knowledge.estimate(purge)).isSameAs(purge.raw());
  }

  @Test
  void oldRunsStillRaiseAnEstimateButNoLongerLowerItFar() {
    Subject fast = Subjects.of(1, 1, 500);
    Subject slow = Subjects.of(2, 1, 5);
    for (int i = 0; i < 2; i++) {
      run(fast, exactly(1), 0, true);
      run(slow, 900);
    }
    assertThat(millis(fast)).isEqualTo(1);
    now += Knowledge.FRESH;

    assertThat(millis(fast)).isGreaterThanOrEqualTo(250);
    assertThat(knowledge.estimate(fast).rows()).isEqualTo(100);
    assertThat(millis(slow)).isCloseTo(900, withinPercentage(2));
  }

  @Test
  void onlyTheLengthAndStartOfAHugeValueAreRead() {
    byte[] huge = new byte[1 << 20];
    long digest = Digest.ofValue(0, huge);
    huge[huge.length - 1] = 1;
    assertThat(Digest.ofValue(0, huge)).isEqualTo(digest);
    huge[0] = 1;
    assertThat(Digest.ofValue(0, huge)).isNotEqualTo(digest);
  }

  @Test
  void theErrorThatDriftSeesTakesAnyShorterTimeForAMillisecond() {
    Observation run = new Observation(exactly(0.001), 100, true, 0, 1);

    assertThat(knowledge.learn(Subjects.of(1, 1, 2), run)).hasValue(Math.log(0.5));
  }

  private double millis(Subject subject) {
    return knowledge.estimate(subject).millis();
  }

  private void run(Subject subject, double millis) {
    run(subject, exactly(millis), subject.raw().rows(), true);
  }

  private void run(Subject subject, Reading reading, double rows, boolean allRows) {
    long start = now;
    now += (long) (reading.likely() * 1e6);
    knowledge.learn(subject, new Observation(reading, rows, allRows, start, now));
  }
}
