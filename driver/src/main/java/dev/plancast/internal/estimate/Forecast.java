package dev.plancast.internal.estimate;

import dev.plancast.Estimate;
import dev.plancast.internal.log.Log;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.sql.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The plans of one request, and the estimate that follows from them. That is worked out when it is
 * first read, and never changes afterwards. Threads may share one.
 */
public final class Forecast {

  private final List<Part> parts;
  private final @Nullable NotEstimableException unplanned;
  private final Corrector corrector;
  private final int maxRows;
  private final AtomicReference<Result> result = new AtomicReference<>();

  Forecast(
      List<Part> parts,
      @Nullable NotEstimableException unplanned,
      Corrector corrector,
      int maxRows) {
    this.parts = parts;
    this.unplanned = unplanned;
    this.corrector = corrector;
    this.maxRows = maxRows;
  }

  /** Returns the forecast of a request that was refused before anything was planned. */
  public static Forecast none() {
    return new Forecast(List.of(), null, Corrector.NONE, 0);
  }

  /** Tells whether the request goes ahead without a plan for its own values. */
  public boolean isSkipped() {
    return parts.isEmpty() && unplanned == null;
  }

  /** Returns the best figures that need no round trip. They may be those of other values. */
  public Optional<Estimate> approximate() {
    return estimate();
  }

  /** Returns the statements that have a plan. */
  public List<Part> parts() {
    return parts;
  }

  /** Returns the sum over those statements. */
  public Optional<Estimate> estimate() {
    return result().estimate;
  }

  /** Returns why some of the work has no estimate. This never causes scoring. */
  public Optional<NotEstimableException> obstacle() {
    Result known = result.get();
    return Optional.ofNullable(known == null || known.failure == null ? unplanned : known.failure);
  }

  /** Returns the fewest rows that the planner expects to change. This never causes scoring. */
  public long plannedChanges() {
    double rows = 0;
    for (Part part : parts) {
      PlanNode root = part.planning().plan().root();
      if (root.operation() == Operation.MODIFY_TABLE) {
        rows += part.runs() * Math.max(1, root.planned().rows());
      }
    }
    return (long) rows;
  }

  private Result result() {
    Result known = result.get();
    if (known != null) {
      return known;
    }
    Result own = score();
    Result earlier = result.compareAndExchange(null, own);
    return earlier == null ? own : earlier;
  }

  private Result score() {
    try {
      if (parts.size() <= 1) {
        return new Result(
            parts.isEmpty() ? Optional.empty() : Optional.of(figuresOf(parts.get(0))), null);
      }
      Planning.scoreTogether(parts.stream().map(Part::planning).distinct().toList());
      List<Figures> figures = new ArrayList<>(parts.size());
      for (Part part : parts) {
        figures.add(figuresOf(part));
      }
      return new Result(Optional.of(Figures.sum(figures)), null);
    } catch (NotEstimableException e) {
      Log.fault("A plan couldn't be scored", e);
      return new Result(Optional.empty(), e);
    }
  }

  private Figures figuresOf(Part part) throws NotEstimableException {
    Figures figures = part.planning().figures();
    try {
      figures = corrector.correct(part, figures);
    } catch (RuntimeException e) {
      Log.fault("An estimate couldn't be corrected", e);
    }
    PlanNode root = part.planning().plan().root();
    if (maxRows > 0
        && part.query().command().kind() == Kind.QUERY
        && root.operation() != Operation.MODIFY_TABLE) {
      figures = figures.stoppedAt(maxRows, root.planned());
    }
    return figures.times(part.runs());
  }

  private record Result(Optional<Estimate> estimate, @Nullable NotEstimableException failure) {}
}
