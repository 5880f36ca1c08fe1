package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.TimeShift;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Applies conditions to samples. The scans of a table's partitions ask the same, so each answer is
 * remembered. For one plan.
 */
final class SampleFilters {

  /** The rows that pass the conditions which the sample can judge, and how many it can't. */
  record Result(MatchingRows selection, int unjudged) {}

  private record Conditions(TableSample sample, Set<Predicate> terms) {}

  /** The planner gives about this share of a table's rows even to a range beyond its statistics. */
  private static final double PLANNER_FLOOR = 0.02;

  /** The planner agrees with a figure if it expects at most this many times as much. */
  private static final double AGREEMENT = 1.5;

  private final Samples samples;
  private final Optional<Clock> clock;
  private final @Nullable ZoneId zone;

  /** Whether a table that was behind the clock when it was sampled has caught up since. */
  private final Map<TableSample, Boolean> movedOn = new HashMap<>();

  private final Map<Conditions, Result> results = new HashMap<>();

  SampleFilters(Samples samples, Plan plan) {
    this.clock = plan.clock();
    this.zone = plan.zone();
    this.samples = samples;
  }

  /**
   * Applies conditions on a table's own columns.
   *
   * @param plannerRows the planner's figure for just these conditions, or NaN
   */
  Result apply(TableSample sample, List<Predicate> terms, double plannerRows) {
    return results.computeIfAbsent(
        new Conditions(sample, Set.copyOf(terms)),
        unused -> selectAtPresent(sample, terms, plannerRows));
  }

  /**
   * A sample whose newest rows were already old may be of a backup, or of a table that has stopped
   * growing. It is taken for a backup unless the planner expects no more rows than the sample has.
   */
  private Result selectAtPresent(TableSample sample, List<Predicate> terms, double plannerRows) {
    if (clock.isEmpty()) {
      return select(sample, terms, plannerRows);
    }
    TimeShift shift = new TimeShift(sample, terms, clock.get().instant());
    List<Predicate> stopped = shift.terms(false);
    List<Predicate> moved = shift.foundColumnBehind() ? shift.terms(true) : stopped;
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
    return sample
        .matches(changed, zone)
        .map(bits -> sample.weights().sum(bits).rows())
        .orElse(Double.NaN);
  }

  private Result select(TableSample sample, List<Predicate> terms, double plannerRows) {
    List<Predicate> judged = new ArrayList<>();
    // Two conditions on one column, such as the ends of a range, are far from independent.
    Map<Set<Expression>, Restriction> byColumns = new LinkedHashMap<>();
    for (Predicate term : terms) {
      Restriction restriction = samples.restrict(sample, term, zone).orElse(null);
      if (restriction != null && !samples.growth().mayAskForNewRows(sample, term, restriction)) {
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
}
