package dev.plancast.internal.estimate.skip;

import dev.plancast.Estimate;
import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template;
import dev.plancast.internal.tables.Tables;
import dev.plancast.internal.walk.BoundPass;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The most that a statement can cost for any of the values that this covers, worked out from one of
 * its plans and the tables' statistics. Threads may share one.
 */
public final class WorstCase {
  /** A worst case beyond this says too little about an ordinary run to stand in for its plan. */
  private static final double MOST_MILLIS = 10_000;

  private static final int FIXED_BYTES = 600;

  /** The reading of {@link System#nanoTime} at which it was worked out. */
  final long madeAt = System.nanoTime();

  /** Set before other threads can see it. */
  @Nullable StatementBounds owner;

  private final Coverage coverage;
  private final ScoredPlan plan;
  private final PlanEstimate typical;
  private final WorkTotals totals;
  private final double millis;
  private final double rows;
  private final boolean forOneTenant;
  private final boolean byKey;

  private WorstCase(
      Coverage coverage,
      ScoredPlan plan,
      WorkTotals worst,
      WorkTotals average,
      double mostRows,
      boolean forOneTenant)
      throws NotEstimableException {

    this.coverage = coverage;
    this.plan = plan;
    this.typical = plan.figures();
    this.totals = worst;
    // The model knows what fixed prices don't: a costly function, a wide row, a slow server.
    double growth = totals.hasSingleRows() ? 1 : totals.millis() / average.millis();
    this.millis =
        Math.max(totals.millis(), Math.max(typical.millisHigh(), growth * typical.millis()));
    this.rows = Math.max(Math.max(mostRows, worst.changedRows()), typical.rows());
    this.forOneTenant = forOneTenant;
    this.byKey = isByKey(plan, totals);
  }

  /** Works out the worst case of a statement that has just been planned, if it has one. */
  static Optional<WorstCase> of(Query query, ScoredPlan plan, Tables tables)
      throws NotEstimableException {
    Assumptions assumptions = new Assumptions(query, plan.plan(), tables);
    ScanBound worst = new ScanBound(tables.byName(), assumptions, true);
    double rows = new BoundPass(plan.plan(), worst).run();
    boolean stopsEarly = worst.stopsEarly();
    // Every value gets this same plan, so even a costly one is worth keeping.
    double most = worst.totals().hasSingleRows() ? Double.MAX_VALUE : MOST_MILLIS;
    Coverage coverage =
        worst.totals().millis() <= most ? assumptions.coverage(stopsEarly).orElse(null) : null;
    if (coverage == null) {
      return Optional.empty();
    }
    // Another tenant's setting could send a LIMIT down another index.
    boolean forOneTenant = assumptions.reliesOnSettings() || (stopsEarly && plan.readsSettings());
    Assumptions unused = new Assumptions(query, plan.plan(), tables);
    ScanBound average = new ScanBound(tables.byName(), unused, false);
    new BoundPass(plan.plan(), average).run();
    return Optional.of(
        new WorstCase(coverage, plan, worst.totals(), average.totals(), rows, forOneTenant));
  }

  /**
   * Tells whether a statement reads or writes single rows of tables by their keys, and no others.
   */
  public static boolean isByKey(Query query, ScoredPlan plan, Tables tables) {
    if (query.command().template() == null) {
      return false;
    }
    Assumptions assumptions = new Assumptions(query, plan.plan(), tables);
    ScanBound worst = new ScanBound(tables.byName(), assumptions, true);
    new BoundPass(plan.plan(), worst).run();
    return isByKey(plan, worst.totals());
  }

  public boolean isByKey() {
    return byKey;
  }

  private static boolean isByKey(ScoredPlan plan, WorkTotals worst) {
    return worst.hasSingleRows()
        && worst.millis() < Double.POSITIVE_INFINITY
        && plan.plan().root().anyMatch(node -> !node.target().relation().isEmpty());
  }

  /** Returns the plan that it was worked out from, which is for other values. */
  public ScoredPlan plan() {
    return plan;
  }

  /** Returns the model's figures for that plan. */
  public PlanEstimate typical() {
    return typical;
  }

  public double millis() {
    return millis;
  }

  /** Returns the most rows that are returned or changed. */
  public double rows() {
    return rows;
  }

  /** Tells whether {@link #planFor} has a plan for a statement that this covers. */
  public boolean knowsPlanFor(Query query, PlanScope scope) {
    return isSameForAll() || replacements(query, scope) != null;
  }

  /** Returns the plan that the server would give for a covered statement, if that is certain. */
  public @Nullable ScoredPlan planFor(Query query, PlanScope scope) {
    if (isSameForAll()) {
      return plan;
    }
    Map<String, String> replacements = replacements(query, scope);
    if (replacements == null) {
      return null;
    }
    // One key differs from another only in a trained model's samples, and in a delete's statistics.
    return typical.source() == Estimate.Source.MODEL || plan.plan().changesRows()
        ? plan.with(new Rebinding(coverage.keyColumns(), replacements)::apply)
        : plan;
  }

  /**
   * Ends the skipping of the statement, because a run went beyond its bound. A run may be slow by
   * chance, or have waited, so the next plan makes a new bound. Too many rows are no chance.
   */
  public void broken(boolean byRows) {
    if (byRows) {
      Objects.requireNonNull(owner).pause();
    } else {
      remove();
    }
  }

  /** Tells whether it finds single rows by unique keys, so that no value changes the plan. */
  public boolean isSameForAll() {
    return totals.hasSingleRows() && !totals.isPruned();
  }

  void remove() {
    Objects.requireNonNull(owner).remove(this);
  }

  /** Tells whether it holds only for the values of the settings that its plan was made with. */
  boolean holdsForOneTenant() {
    return forOneTenant;
  }

  boolean covers(Query query) {
    return coverage.includes(query, slots(query));
  }

  long bytes() {
    return FIXED_BYTES + plan.bytes() + coverage.bytes();
  }

  private @Nullable Map<String, String> replacements(Query query, PlanScope scope) {
    return totals.isPruned() || !plan.holdsIn(scope)
        ? null
        : coverage.replacements(query, slots(query));
  }

  private static List<Template.Slot> slots(Query query) {
    return Objects.requireNonNull(query.command().template()).slots();
  }
}
