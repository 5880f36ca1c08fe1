package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MemoryBudget;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Knows the worst cases of statements, so that they need not be planned for each value. This is the
 * way into the package:
 *
 * <ol>
 *   <li>A statement's {@link Template} says what it does with each of its values.
 *   <li>When a template is planned for the second time, {@link Statistics} reads its tables'
 *       indexes and most common values, and {@link ScanBound} counts the most rows that the plan
 *       can read.
 *   <li>The result is a {@link WorstCase}, whose {@link Coverage} leaves out the heavy values, and
 *       those for which the server might choose a worse plan.
 * </ol>
 *
 * <p>Sessions that plan alike share one, and so may threads.
 */
public final class Bounds {
  /** Everything is worked out anew after this many times the age at which it is checked. */
  private static final int LIFETIME_IN_AGES = 60;

  /** An EXPLAIN that takes this long costs more than reading the statistics does. */
  private static final double SLOW_PLANNING_MILLIS = 50;

  /** A statement that is planned in spite of its bound gets a new one, but no more often. */
  private static final long REPLACEMENT_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Or at once, if the plan of its bound costs over this many times what its own plan does. */
  private static final int TOLERATED_COST_FACTOR = 2;

  private static final int ENTRY_BYTES = 300;

  private final BoundedCache<String, StatementBounds> byTemplate;
  private final Statistics statistics;
  private final long maxAge;
  private final long lifetime;

  /** Takes the nanoseconds for which a change on the server may go unnoticed. */
  public Bounds(MemoryBudget budget, long maxAge) {
    this.byTemplate = new BoundedCache<>(budget);
    this.maxAge = Math.min(maxAge, TimeUnit.DAYS.toNanos(1));
    this.lifetime = LIFETIME_IN_AGES * this.maxAge;
    this.statistics = new Statistics(this.maxAge, lifetime);
  }

  /** Returns bounds that share nothing, for a request that uses nothing remembered. */
  public static Bounds forOneRequest() {
    return new Bounds(new MemoryBudget(0), Long.MAX_VALUE);
  }

  /** Finds the worst case that covers a statement. Now and then, that takes a short query. */
  public @Nullable WorstCase find(Query query, Probe probe, Deadline deadline) throws SQLException {
    Template template = query.command().template();
    StatementBounds known = template == null ? null : byTemplate.get(template.text());
    WorstCase bound = known == null ? null : known.covering(query);
    if (bound == null) {
      return null;
    }
    long now = System.nanoTime();
    boolean current = now - bound.madeAt < lifetime;
    for (NamedTable table : bound.tables) {
      current = current && statistics.isCurrent(table, now, probe, deadline);
    }
    if (!current) {
      bound.owner.remove(bound);
    }
    return current ? bound : null;
  }

  /** Adds to a delete's plan what the catalog says of the tables that its foreign keys reach. */
  public ScoredPlan withCascades(Query query, ScoredPlan plan, Probe probe, Deadline deadline)
      throws SQLException {
    Template template = query.command().template();
    if (template == null || !deletes(plan)) {
      return plan;
    }
    return statistics
        .find(template.tables(), true, probe, deadline)
        .map(tables -> plan.with(plan.plan().withStatistics(DeleteStatistics.of(tables))))
        .orElse(plan);
  }

  private static boolean deletes(ScoredPlan plan) {
    return plan.plan().root().anyMatch(node -> node.type().equals("Delete"));
  }

  /**
   * Works out the worst case of a statement that has just been planned, if that is worth it.
   *
   * @param changedRows the database's count of changed rows, from before it was planned
   */
  public void planned(
      Query query, ScoredPlan plan, long changedRows, Probe probe, Deadline deadline)
      throws SQLException {
    Template template = query.command().template();
    if (template == null) {
      return;
    }
    long bytes = ENTRY_BYTES + 2L * template.text().length();
    StatementBounds known = byTemplate.get(template.text());
    if (known == null) {
      known = new StatementBounds(maxAge);
      byTemplate.put(template.text(), known, bytes);
      // The statistics are worth a round trip only for a statement that comes back.
      if (!template.tables().isEmpty() && plan.explainMillis() < SLOW_PLANNING_MILLIS) {
        return;
      }
    }
    long now = System.nanoTime();
    WorstCase old = known.covering(query);
    if (known.isPausedAfterPlan(now)
        || (old != null && isGoodEnough(old, plan, now, changedRows))) {
      return;
    } else if (old != null) {
      known.remove(old);
    }
    Map<String, NamedTable> tables =
        statistics.find(template.tables(), deletes(plan), probe, deadline).orElse(null);
    try {
      WorstCase bound =
          tables == null
              ? null
              : WorstCase.of(known, query, plan, tables, changedRows).orElse(null);
      if (bound != null) {
        byTemplate.put(template.text(), known, bytes + known.add(bound));
      }
    } catch (NotEstimableException | RuntimeException e) {
      Log.fault("A statement's worst case couldn't be worked out, so it is planned each time", e);
    }
  }

  /** The bound from a heavy value's sequential scan covers light values too, but far too widely. */
  private static boolean isGoodEnough(WorstCase old, ScoredPlan plan, long now, long changedRows) {
    return now - old.madeAt < REPLACEMENT_NANOS
        && !old.isStale(changedRows)
        && cost(old.plan()) <= TOLERATED_COST_FACTOR * cost(plan);
  }

  private static double cost(ScoredPlan plan) {
    return plan.plan().root().planned().totalCost();
  }
}
