package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.settings.SettingValues;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template;
import dev.plancast.internal.tables.LiveCatalog;
import dev.plancast.internal.tables.Tables;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Knows the worst cases of statements, so that they need not be planned for each value. This is the
 * way into the package:
 *
 * <ol>
 *   <li>A statement's {@link Template} says what it does with each of its values.
 *   <li>When a template is planned for the second time, {@link ScanBound} counts the most rows that
 *       the plan can read, by its tables' indexes and most common values.
 *   <li>The result is a {@link WorstCase}, whose {@link Coverage} leaves out the heavy values, and
 *       those for which the server might choose a worse plan.
 * </ol>
 *
 * <p>A custom setting, such as a tenant's, is one more value: a bound holds whatever it is. Threads
 * may share one.
 */
public final class Bounds {
  /** After an EXPLAIN that takes this long, a bound is worth having at once. */
  private static final double SLOW_PLANNING_MILLIS = 50;

  /** A statement that is planned in spite of its bound gets a new one, but no more often. */
  private static final long REPLACEMENT_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Or at once, if the plan of its bound costs over this many times what its own plan does. */
  private static final int TOLERATED_COST_FACTOR = 2;

  private static final int ENTRY_BYTES = 300;

  /**
   * Whom a statement's bounds are for.
   *
   * @param settings the key of the planner's settings, or for bounds of one tenant that of all
   * @param generic whether they are of generic plans, of which those of custom plans say nothing
   */
  private record Key(String template, long settings, boolean generic, long maxAge) {}

  private final BoundedCache<Key, StatementBounds> byTemplate = new BoundedCache<>();

  /** The templates that have been planned, for any session. */
  private final BoundedCache<String, Boolean> seen = new BoundedCache<>();

  /** Finds the worst case that covers a statement. Now and then, that takes a short query. */
  public @Nullable WorstCase find(Query query, boolean generic, LiveCatalog.View catalog)
      throws SQLException {
    Template template = query.command().template();
    if (template == null) {
      return null;
    }
    SettingValues.Keys keys = catalog.scope().keys();
    WorstCase bound =
        covering(query, new Key(template.text(), keys.planner(), generic, catalog.maxAge()));
    if (bound == null) {
      bound = covering(query, new Key(template.text(), ~keys.values(), generic, catalog.maxAge()));
    }
    if (bound != null
        && !(catalog.isWithinLifetime(bound.madeAt) && catalog.isCurrent(bound.plan().tables()))) {
      bound.remove();
      return null;
    }
    return bound;
  }

  /** Works out the worst case of a statement that has just been planned, if that is worth it. */
  public void planned(
      Query query, ScoredPlan plan, Tables tables, boolean generic, LiveCatalog.View catalog) {
    Template template = query.command().template();
    if (template == null
        || template.branches()
        || !tables.areCounted(plan.plan().changesRows())
        || query.shortenedBy() > 1) {
      return;
    }
    long bytes = ENTRY_BYTES + 2L * template.text().length();
    if (seen.get(template.text()) == null && !template.tables().isEmpty()) {
      seen.put(template.text(), true, bytes, catalog.lifetime());
      if (plan.explainMillis() < SLOW_PLANNING_MILLIS) {
        return;
      }
    }
    try {
      SettingValues.Keys keys = catalog.scope().keys();
      Key key = new Key(template.text(), keys.planner(), generic, catalog.maxAge());
      Key ofTenant = new Key(template.text(), ~keys.values(), generic, catalog.maxAge());
      if (needsNoNew(key, query, plan) || needsNoNew(ofTenant, query, plan)) {
        return;
      }
      WorstCase bound = WorstCase.of(query, plan, tables).orElse(null);
      if (bound != null) {
        key = bound.holdsForOneTenant() ? ofTenant : key;
        StatementBounds known =
            Objects.requireNonNullElseGet(
                byTemplate.get(key), () -> new StatementBounds(catalog.maxAge()));
        byTemplate.put(key, known, ENTRY_BYTES + known.add(bound), catalog.lifetime());
      }
    } catch (NotEstimableException | RuntimeException e) {
      Log.fault("A statement's worst case couldn't be worked out, so it is planned each time", e);
    }
  }

  private @Nullable WorstCase covering(Query query, Key key) {
    StatementBounds known = byTemplate.get(key);
    return known == null ? null : known.covering(query);
  }

  /** Tells whether there is a pause or a good bound, and removes a bound that is to be replaced. */
  private boolean needsNoNew(Key key, Query query, ScoredPlan plan) {
    StatementBounds known = byTemplate.get(key);
    long now = System.nanoTime();
    WorstCase old = known == null ? null : known.covering(query);
    if (known == null || old == null) {
      return known != null && known.isPaused(now);
    }
    // The bound from a heavy value's sequential scan covers light values too, but far too widely.
    if (now - old.madeAt < REPLACEMENT_NANOS
        && cost(old.plan()) <= TOLERATED_COST_FACTOR * cost(plan)) {
      return true;
    }
    old.remove();
    return false;
  }

  private static double cost(ScoredPlan plan) {
    return plan.plan().root().planned().totalCost();
  }
}
