package dev.plancast.internal.estimate.skip;

import dev.plancast.Estimate;
import dev.plancast.internal.explain.Figures;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template;
import dev.plancast.internal.walk.BoundPass;
import java.util.Collection;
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

  /** A change of this many rows can change a plan's figures. */
  private static final int STALE_ROWS = 1_000;

  /** For a search by key, only a table that has outgrown its sequential scan matters. */
  private static final int STALE_KEY_ROWS = 100_000;

  private final Coverage coverage;
  final NamedTable[] tables;
  final StatementBounds owner;

  /** The reading of {@link System#nanoTime} at which it was worked out. */
  final long madeAt = System.nanoTime();

  private final ScoredPlan plan;
  private final Figures typical;
  private final WorkTotals totals;
  private final double millis;
  private final double rows;
  private final long changedRowsThen;

  private WorstCase(
      StatementBounds owner,
      Coverage coverage,
      Collection<NamedTable> tables,
      ScoredPlan plan,
      WorkTotals worst,
      WorkTotals average,
      double mostRows,
      long changedRows)
      throws NotEstimableException {
    this.owner = owner;
    this.coverage = coverage;
    this.tables = tables.toArray(NamedTable[]::new);
    this.plan = plan;
    this.typical = plan.figures();
    this.totals = worst;
    // The model knows what fixed prices don't: a costly function, a wide row, a slow server.
    double growth = totals.hasSingleRows() ? 1 : totals.millis() / average.millis();
    this.millis =
        Math.max(totals.millis(), Math.max(typical.millisHigh(), growth * typical.millis()));
    this.rows = Math.max(Math.max(mostRows, worst.changedRows()), typical.rows());
    this.changedRowsThen = changedRows;
  }

  /**
   * Works out the worst case of a statement that has just been planned, if it has one.
   *
   * @param changedRows the database's count of rows that statements have changed
   */
  static Optional<WorstCase> of(
      StatementBounds owner,
      Query query,
      ScoredPlan plan,
      Map<String, NamedTable> tables,
      long changedRows)
      throws NotEstimableException {
    Assumptions assumptions = new Assumptions(query, slots(query), plan.plan());
    ScanBound worst = new ScanBound(tables, assumptions, true);
    BoundPass pass = new BoundPass(plan.plan(), worst);
    double rows = pass.run();
    // Every value gets this same plan, so even a costly one is worth keeping.
    double most = worst.totals().hasSingleRows() ? Double.MAX_VALUE : MOST_MILLIS;
    Coverage coverage =
        worst.totals().millis() <= most
            ? assumptions.coverage(worst.mostExpected() > pass.earliestStop()).orElse(null)
            : null;
    if (coverage == null) {
      return Optional.empty();
    }
    Assumptions unused = new Assumptions(query, slots(query), plan.plan());
    ScanBound average = new ScanBound(tables, unused, false);
    new BoundPass(plan.plan(), average).run();
    return Optional.of(
        new WorstCase(
            owner,
            coverage,
            tables.values(),
            plan,
            worst.totals(),
            average.totals(),
            rows,
            changedRows));
  }

  /** Returns the plan that it was worked out from, which is for other values. */
  public ScoredPlan plan() {
    return plan;
  }

  /** Returns the model's figures for that plan. */
  public Figures typical() {
    return typical;
  }

  /**
   * Returns the most time. Every row that was changed since may be one that the statement reads.
   */
  public double millis(long changedRows) {
    return tables.length == 0
        ? millis
        : millis + (double) (changedRows - changedRowsThen) * WorkTotals.FETCHED_ROW;
  }

  /** Returns the most rows that are returned or changed. */
  public double rows(long changedRows) {
    return totals.hasFixedRows() ? rows : rows + (double) (changedRows - changedRowsThen);
  }

  /** Tells whether so many rows have been changed since that the plan may be another by now. */
  public boolean isStale(long changedRows) {
    return tables.length > 0
        && changedRows - changedRowsThen > (isSameForAll() ? STALE_KEY_ROWS : STALE_ROWS);
  }

  /** Tells whether {@link #planFor} has a plan for a statement that this covers. */
  public boolean knowsPlanFor(Query query) {
    return isSameForAll()
        || (!totals.isPruned() && coverage.replacements(query, slots(query)) != null);
  }

  /** Returns the plan that the server would give for a covered statement, if that is certain. */
  public @Nullable ScoredPlan planFor(Query query) {
    if (isSameForAll()) {
      return plan;
    }
    Map<String, String> replacements =
        totals.isPruned() ? null : coverage.replacements(query, slots(query));
    if (replacements == null) {
      return null;
    }
    // One key differs from another only in a trained model's samples, and in a delete's statistics.
    return typical.source() == Estimate.Source.MODEL || !plan.plan().statistics().isEmpty()
        ? plan.with(new Rebinding(coverage.keyColumns(), replacements).apply(plan.plan()))
        : plan;
  }

  /**
   * Ends the skipping of the statement, because a run went beyond its bound.
   *
   * @param byRows whether it had too many rows, which unlike its time can't be chance
   */
  public void broken(boolean byRows) {
    for (NamedTable table : tables) {
      table.needsCheck = true;
    }
    if (isSameForAll() && !byRows) {
      // Planning each value would tell no more than planning one does.
      owner.remove(this);
    } else {
      owner.pause(this, byRows);
    }
  }

  double millisWhenMade() {
    return millis;
  }

  boolean covers(Query query) {
    return coverage.includes(query, slots(query));
  }

  /** Tells whether it finds single rows by unique keys, so that no value changes the plan. */
  public boolean isSameForAll() {
    return totals.hasSingleRows() && !totals.isPruned();
  }

  private static List<Template.Slot> slots(Query query) {
    return Objects.requireNonNull(query.command().template()).slots();
  }
}
