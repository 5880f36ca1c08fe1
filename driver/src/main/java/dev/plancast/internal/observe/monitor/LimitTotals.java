package dev.plancast.internal.observe.monitor;

import dev.plancast.LimitSummary;

/** What one limit would have done to some calls. Immutable. */
public record LimitTotals(
    String option,
    long limit,
    long refusedRightly,
    long refusedWrongly,
    long refusedUnverified,
    long missed,
    double refusedMillis)
    implements LimitSummary {

  long refused() {
    return refusedRightly + refusedWrongly + refusedUnverified;
  }

  boolean isForSameLimit(LimitTotals other) {
    return option.equals(other.option) && limit == other.limit;
  }

  LimitTotals plus(LimitTotals more) {
    return new LimitTotals(
        option,
        limit,
        refusedRightly + more.refusedRightly,
        refusedWrongly + more.refusedWrongly,
        refusedUnverified + more.refusedUnverified,
        missed + more.missed,
        refusedMillis + more.refusedMillis);
  }
}
