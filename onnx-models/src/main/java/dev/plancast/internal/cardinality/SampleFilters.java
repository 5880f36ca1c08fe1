package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.TimeShift;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Applies conditions to samples. The scans of a table's partitions ask the same, so each answer is
 * remembered. For one plan.
 */
final class SampleFilters {

  /** The rows that pass the conditions which the sample can judge, and how many it can't. */
  record Result(MatchingRows selection, int unjudged) {}

  private record Question(TableSample sample, Set<Predicate> terms) {}

  private record Term(TableSample sample, Predicate predicate) {}

  /** A range that a sample lacks is still given about this share of its rows by the planner. */
  private static final double PLANNER_FLOOR = 0.02;

  /** The planner agrees with a figure if it expects at most this many times as much. */
  private static final double AGREEMENT = 1.5;

  private final Samples samples;
  private final Optional<Clock> clock;

  /** Whether a table that was behind the clock when it was sampled has caught up since. */
  private final Map<TableSample, Boolean> movedOn = new HashMap<>();

  private final Map<Question, Result> results = new HashMap<>();
  private final Map<Term, Optional<Restriction>> restrictions = new HashMap<>();

  SampleFilters(Samples samples, Optional<Clock> clock) {
    this.clock = clock;
    this.samples = samples;
  }

  /**
   * Applies conditions on a table's own columns.
   *
   * @param plannerRows the planner's figure for just these conditions, or NaN
   */
  Result apply(TableSample sample, List<Predicate> terms, double plannerRows) {
    return results.computeIfAbsent(
        new Question(sample, Set.copyOf(terms)), unused -> selectNow(sample, terms, plannerRows));
  }

  /**
   * A sample whose newest rows were already old may be of a backup, or of a table that has stopped
   * growing. It is taken for a backup unless the planner expects no more rows than the sample has.
   */
  private Result selectNow(TableSample sample, List<Predicate> terms, double plannerRows) {
    if (clock.isEmpty()) {
      return select(sample, terms, plannerRows);
    }
    TimeShift shift = new TimeShift(sample, terms, clock.get().instant());
    List<Predicate> stopped = shift.terms(false);
    List<Predicate> moved = shift.terms(true);
    if (moved.equals(stopped) || !movedOn.getOrDefault(sample, true)) {
      return select(sample, stopped, plannerRows);
    }
    Result result = select(sample, moved, plannerRows);
    double share = rowsOfChanged(sample, stopped, moved) / rowsOfChanged(sample, moved, stopped);
    boolean caughtUp =
        movedOn.computeIfAbsent(
            sample,
            unused ->
                share < 1
                    && (Double.isNaN(plannerRows)
                        || plannerRows
                            > AGREEMENT
                                * Math.max(PLANNER_FLOOR, share)
                                * result.selection().rows()));
    return caughtUp ? result : select(sample, stopped, plannerRows);
  }

  /** Returns the rows that pass those of some terms which the others lack. */
  private double rowsOfChanged(TableSample sample, List<Predicate> terms, List<Predicate> others) {
    Predicate changed =
        new Predicate.And(terms.stream().filter(term -> !others.contains(term)).toList());
    return matches(sample, changed)
        .map(bits -> sample.weights().sum(bits).rows())
        .orElse(Double.NaN);
  }

  private Optional<long[]> matches(TableSample sample, Predicate predicate) {
    return clock.isEmpty()
        ? sample.matches(predicate)
        : sample.matches(predicate, clock.get().getZone());
  }

  private Result select(TableSample sample, List<Predicate> terms, double plannerRows) {
    List<Predicate> judged = new ArrayList<>();
    // Two conditions on one column, such as the ends of a range, are far from independent.
    Map<Set<Expression>, Restriction> byColumns = new LinkedHashMap<>();
    for (Predicate term : terms) {
      Restriction restriction =
          restrictions.computeIfAbsent(new Term(sample, term), this::restrict).orElse(null);
      if (restriction != null) {
        judged.add(term);
        byColumns.merge(Set.copyOf(Leaves.of(term)), restriction, Restriction::and);
      }
    }
    int unjudged = terms.size() - judged.size();
    Conjunction conjunction =
        new Conjunction(
            sample, List.copyOf(byColumns.values()), unjudged == 0 ? plannerRows : Double.NaN);
    return new Result(conjunction.select(judged), unjudged);
  }

  private Optional<Restriction> restrict(Term term) {
    TableSample sample = term.sample();
    return matches(sample, term.predicate())
        .map(bits -> Restriction.of(sample, samples.parentKey(sample), term.predicate(), bits))
        .filter(it -> !samples.growth().mayAskForNewRows(sample, term.predicate(), it));
  }
}
