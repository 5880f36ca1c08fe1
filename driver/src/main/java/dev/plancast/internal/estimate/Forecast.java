package dev.plancast.internal.estimate;

import dev.plancast.Estimate;
import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.statement.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The estimate of one request. It is worked out when it is first read, and never changes
 * afterwards. For a request that was skipped, that is also when it is planned. Threads may share
 * one.
 */
public final class Forecast {
  /** The statements that have a plan, and why any others have none. */
  record Plans(List<PlannedQuery> parts, @Nullable NotEstimableException obstacle) {}

  private static final Plans NO_PLANS = new Plans(List.of(), null);

  private final Plans plans;
  private final @Nullable SlowPlanning slowPlanning;
  private final @Nullable BoundedRequest bounded;

  /** Plans a skipped request, or gives null while the connection can't be used for that. */
  private final @Nullable Supplier<@Nullable Plans> planLater;

  private final Corrector corrector;
  private final int maxRows;
  private final AtomicReference<Result> result = new AtomicReference<>();

  private Forecast(
      Plans plans,
      @Nullable SlowPlanning slowPlanning,
      @Nullable BoundedRequest bounded,
      @Nullable Supplier<@Nullable Plans> planLater,
      Corrector corrector,
      int maxRows) {
    this.plans = plans;
    this.slowPlanning = slowPlanning;
    this.bounded = bounded;
    this.planLater = planLater;
    this.corrector = corrector;
    this.maxRows = maxRows;
  }

  static Forecast planned(
      Plans plans, @Nullable SlowPlanning slowPlanning, Corrector corrector, int maxRows) {
    return new Forecast(plans, slowPlanning, null, null, corrector, maxRows);
  }

  static Forecast skipped(
      @Nullable BoundedRequest bounded,
      @Nullable SlowPlanning slowPlanning,
      Supplier<@Nullable Plans> planLater,
      Corrector corrector,
      int maxRows) {
    return new Forecast(NO_PLANS, slowPlanning, bounded, planLater, corrector, maxRows);
  }

  /** Returns the forecast of a request that was refused before anything was planned. */
  public static Forecast none() {
    return planned(NO_PLANS, null, Corrector.NONE, 0);
  }

  /** Tells whether the request goes ahead unplanned, because no limit can apply to it. */
  public boolean isSkipped() {
    return planLater != null;
  }

  /** The most time and rows that a skipped request is taken to need. Immutable. */
  public record Most(double millis, double rows) {}

  /** Returns the worst case on which the request was skipped, if it was. */
  public Optional<Most> worstCase() {
    return bounded == null ? Optional.empty() : Optional.of(bounded.worstCase);
  }

  /** Returns the best figures that need no round trip. They may be those of other values. */
  public Optional<Estimate> approximate() {
    if (!isSkipped() || result.get() != null) {
      return estimate();
    }
    return bounded == null ? Optional.empty() : Optional.of(bounded.typical());
  }

  /** Returns the statements that were planned before the request ran. */
  public List<PlannedQuery> parts() {
    return plans.parts;
  }

  /** Returns the sum over the statements that have a plan. This may send an EXPLAIN. */
  public Optional<Estimate> estimate() {
    Result known = result.get();
    if (known != null) {
      return known.estimate;
    }
    Plans own = ownPlans();
    if (own == null) {
      return Optional.empty();
    }
    Result scored = score(own.parts);
    return Objects.requireNonNullElse(result.compareAndExchange(null, scored), scored).estimate;
  }

  /** Returns why some of the work has no estimate. This never causes scoring. */
  public Optional<NotEstimableException> obstacle() {
    Result known = result.get();
    return Optional.ofNullable(
        known == null || known.failure == null ? plans.obstacle : known.failure);
  }

  /** Returns the fewest rows that the planner expects to change. This never causes scoring. */
  public long plannedChanges() {
    double rows = bounded == null ? 0 : bounded.plannedChanges();
    for (int i = 0; i < plans.parts.size(); i++) {
      rows += plans.parts.get(i).runs() * plans.parts.get(i).scored().plannedChanges();
    }
    return (long) rows;
  }

  /** Takes note of the request's time and rows, which may show that it must be planned again. */
  public void ran(double millis, long rows) {
    if (bounded != null) {
      bounded.ran(millis, rows);
    }
    if (slowPlanning != null) {
      slowPlanning.ran(millis);
    }
  }

  private @Nullable Plans ownPlans() {
    if (planLater == null) {
      return plans;
    }
    Plans remembered = bounded == null ? null : bounded.ownPlans();
    return remembered != null ? remembered : planLater.get();
  }

  private Result score(List<PlannedQuery> parts) {
    try {
      if (parts.size() <= 1) {
        return new Result(
            parts.isEmpty() ? Optional.empty() : Optional.of(figuresOf(parts.get(0))), null);
      }
      ScoredPlan.scoreTogether(parts.stream().map(PlannedQuery::scored).distinct().toList());
      List<PlanEstimate> figures = new ArrayList<>(parts.size());
      for (PlannedQuery part : parts) {
        figures.add(figuresOf(part));
      }
      return new Result(Optional.of(PlanEstimate.sum(figures)), null);
    } catch (NotEstimableException e) {
      Log.fault("A plan couldn't be scored", e);
      return new Result(Optional.empty(), e);
    }
  }

  private PlanEstimate figuresOf(PlannedQuery part) throws NotEstimableException {
    PlanEstimate figures = part.scored().figures();
    try {
      figures = corrector.correct(part, figures);
    } catch (RuntimeException e) {
      Log.fault("An estimate couldn't be corrected", e);
    }
    PlanNode root = part.scored().plan().root();
    if (maxRows > 0
        && part.query().command().kind() == Kind.QUERY
        && !part.scored().plan().changesRows()) {
      figures = figures.stoppedAt(maxRows, root.planned());
    }
    return figures.times(part.runs());
  }

  private record Result(Optional<Estimate> estimate, @Nullable NotEstimableException failure) {}
}
