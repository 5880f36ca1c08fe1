package dev.plancast.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.SqlType;
import dev.plancast.internal.function.TimeText;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table gets ten rows a day, and was sampled 30 days ago. */
class TimeShiftTest {

  private static final Instant NOW = Instant.parse("2030-06-30T12:00:00Z");
  private static final Instant SAMPLED = NOW.minus(Duration.ofDays(30));
  private static final Table.Column AT =
      new Table.Column("at", "timestamp with time zone", Table.Kind.TIME);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          (at > (now() - '7 days'::interval))                 | 70
          (at >= CURRENT_DATE)                                | 5
          (at > @06-23)                                       | 70
          (at > @04-01)                                       | 900
          ((at >= @06-10) AND (at < @06-12))                  | 20
          ((at >= @05-29) AND (at < @06-03))                  | 50
          ((at)::date = '2030-06-29'::date)                   | 10
          """)
  void aRangeNearThePresentHasTheRowsThatItHadAtSampling(String condition, int rows) {
    assertThat(rows(sample(SAMPLED), condition, false)).hasSize(rows);
  }

  @Test
  void aRangeThatEndedBeforeSamplingKeepsItsOwnRows() {
    assertThat(rows(sample(SAMPLED), "((at >= @05-29) AND (at < @05-30))", false))
        .containsExactly(10, 11, 12, 13, 14, 15, 16, 17, 18, 19);
  }

  @Test
  void aColumnThatHadStoppedGrowingIsJudgedByTheRealTime() {
    TableSample stopped = sample(SAMPLED.minus(Duration.ofDays(200)));
    assertThat(rows(stopped, "(at > (now() - '231 days'::interval))", true)).hasSize(10);
  }

  @Test
  void aSampleOfAnOldCopyFollowsThePresentOnlyIfTheDatabaseHasMovedOn() {
    TableSample copy = sample(SAMPLED.minus(Duration.ofDays(10)));
    assertThat(rows(copy, "(at > (now() - '167 hours'::interval))", true)).hasSize(70);
    assertThat(rows(copy, "(at > (now() - '167 hours'::interval))", false)).isEmpty();
  }

  /** Row 0 is the newest. */
  private static TableSample sample(Instant end) {
    List<String> times =
        IntStream.range(0, 2000)
            .mapToObj(
                row ->
                    SqlType.TIMESTAMPTZ.format(
                        TimeText.micros(end) - (2L * row + 1) * TimeText.DAY / 20))
            .toList();
    ColumnSample column =
        ColumnSample.of(AT, Collation.UNKNOWN, times)
            .orElseThrow()
            .sampledAt(Clock.fixed(SAMPLED, ZoneOffset.UTC));
    return new TableSample(TableSampleTest.table(1e6, AT), times.size(), false, List.of(column));
  }

  private static int[] rows(TableSample sample, String condition, boolean movedOn) {
    String bound =
        condition.replaceAll("@([\\d-]+)", "'2030-$1 12:00:00+00'::timestamp with time zone");
    List<Predicate> terms =
        new TimeShift(sample, PredicateParser.parse(bound).conjuncts(), NOW).terms(movedOn);
    return BitSet.valueOf(sample.matches(new Predicate.And(terms)).orElseThrow()).stream()
        .toArray();
  }
}
