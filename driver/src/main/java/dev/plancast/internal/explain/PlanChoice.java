package dev.plancast.internal.explain;

import dev.plancast.internal.jvm.Backoff;
import dev.plancast.internal.statement.Query;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Follows the server's choice between custom plans and the generic plan, for one prepared statement
 * of one session. PostgreSQL makes five custom plans. From then on it runs the generic plan if that
 * costs less than the custom plans have on average, their planning included. For one thread.
 */
final class PlanChoice {
  static final int CUSTOM_PLANS_FIRST = 5;

  /** While the server makes custom plans, checks come after this many times the runs so far. */
  private static final int CHECK_GROWTH = 4;

  /** New statistics change the generic plan and its cost, and nothing tells of them. */
  private static final long CHECK_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** What the server says of a prepared statement. Before PostgreSQL 14, the counts are -1. */
  record Status(
      Mode mode, boolean prepared, long genericPlans, long customPlans, List<String> types) {}

  /** The values of {@code plan_cache_mode}. */
  enum Mode {
    AUTO,
    FORCE_GENERIC_PLAN,
    FORCE_CUSTOM_PLAN
  }

  private Status status = new Status(Mode.AUTO, false, 0, 0, List.of());
  private boolean seenGeneric;

  /** Whether the last run was taken to have had the generic plan. */
  private boolean expectedGeneric;

  private double genericCost = Double.POSITIVE_INFINITY;
  private double customCosts;
  private long costedRuns;
  private long runs;
  private long nextCheck = CUSTOM_PLANS_FIRST;
  private long checkedAt = System.nanoTime();
  private String checkedMode = "auto";

  /**
   * The execution that was last planned or run, which is counted when the next one comes. The
   * reference is weak, so that an idle connection keeps none of its values.
   */
  private WeakReference<@Nullable Query> latest = new WeakReference<>(null);

  /** Puts off asking for a generic plan that couldn't be had, as while a partition is locked. */
  final Backoff failures = new Backoff(TimeUnit.SECONDS.toNanos(1));

  private double latestCost = Double.NaN;
  private boolean latestRan;

  /** Moves on to an execution. An estimate that is read after the run is still of that run. */
  @SuppressWarnings("ReferenceEquality") // Equal values make another execution.
  void startExecution(Query query) {
    if (latest.get() != query) {
      if (latestRan) {
        count();
      }
      latest = new WeakReference<>(query);
      latestRan = false;
    }
  }

  /** Takes the cost of a custom plan and of making it, which also stands for unplanned runs. */
  void costs(double cost) {
    latestCost = cost;
  }

  void ran() {
    latestRan = true;
  }

  boolean isGeneric() {
    return switch (status.mode) {
      case FORCE_GENERIC_PLAN -> true;
      case FORCE_CUSTOM_PLAN -> false;
      case AUTO -> seenGeneric || genericCost * (double) costedRuns < customCosts;
    };
  }

  /**
   * Tells whether to ask the server for the statement's status.
   *
   * @param mode the session's {@code plan_cache_mode}
   * @param now a reading of {@link System#nanoTime}
   */
  boolean isCheckDue(String mode, long now) {
    return runs >= nextCheck
        || !mode.equals(checkedMode)
        || (runs >= CUSTOM_PLANS_FIRST && now - checkedAt > CHECK_NANOS);
  }

  /** Takes what the server says, and tells whether its next choice depends on the costs. */
  boolean checked(Status now, String mode) {
    long moreGeneric = now.genericPlans - status.genericPlans;
    long moreCustom = now.customPlans - status.customPlans;
    boolean young = now.prepared && now.customPlans >= 0 && now.customPlans < CUSTOM_PLANS_FIRST;
    boolean firstChoice = now.customPlans == CUSTOM_PLANS_FIRST && now.genericPlans == 0;
    if (!now.prepared || young || now.genericPlans <= 0 || status.mode == Mode.FORCE_GENERIC_PLAN) {
      seenGeneric = false;
    } else if (moreGeneric != 0 || moreCustom != 0) {
      // If there were plans of both kinds, the server has switched since the last check.
      seenGeneric = moreGeneric != 0 && (moreCustom == 0 || !seenGeneric);
    }
    if (young) {
      // pgjdbc has prepared it anew, as it does for values of other types.
      customCosts = 0;
      costedRuns = 0;
      nextCheck = runs + Math.max(CUSTOM_PLANS_FIRST - now.customPlans, runs / CHECK_GROWTH);
    } else {
      nextCheck =
          seenGeneric ? Long.MAX_VALUE : firstChoice ? runs + 1 : CHECK_GROWTH * Math.max(runs, 1);
    }
    nextCheck = runs < CUSTOM_PLANS_FIRST ? CUSTOM_PLANS_FIRST : nextCheck;
    status = now;
    genericCost = Double.POSITIVE_INFINITY;
    checkedAt = System.nanoTime();
    checkedMode = mode;

    return now.mode == Mode.AUTO && now.prepared && !young && !seenGeneric;
  }

  void setGenericCost(double cost) {
    genericCost = cost;
    // The server has made a custom plan after all, so its mean is lower than the one known here.
    if (status.customPlans > CUSTOM_PLANS_FIRST && status.genericPlans == 0 && expectedGeneric) {
      customCosts = Math.min(customCosts, cost * (double) costedRuns);
    }
  }

  /** Returns the types of the parameters, or none if the server must infer them. */
  List<String> types() {
    return status.types;
  }

  private void count() {
    runs++;
    expectedGeneric = isGeneric();
    if (!expectedGeneric && !Double.isNaN(latestCost)) {
      customCosts += latestCost;
      costedRuns++;
    }
  }
}
