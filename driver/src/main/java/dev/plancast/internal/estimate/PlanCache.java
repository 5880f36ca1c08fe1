package dev.plancast.internal.estimate;

import dev.plancast.internal.estimate.skip.Bounds;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.MemoryBudget;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered for sessions that plan alike, under one schema and one model. Nothing is ever
 * removed: after a change the sessions use a new cache, and the old one is evicted in time. Threads
 * may share one.
 */
final class PlanCache {
  private static final MemoryBudget BUDGET = new MemoryBudget(32 << 20);
  private static final int ENTRY_BYTES = 500;
  private static final int PARAMETER_BYTES = 150;

  /** A change of this many rows can make a cheap statement costly. */
  private static final int BULK_ROWS = 1_000;

  /**
   * All that a cache is for.
   *
   * @param session the key of sessions that plan alike
   * @param generic whether it is for statements that the server runs with their generic plans
   * @param model the version that does the scoring
   * @param maxAge in nanoseconds
   */
  private record Scope(
      Object schemaEpoch, String session, boolean generic, Object model, long maxAge) {}

  /** A database's caches. */
  private record Caches(BoundedCache<Scope, PlanCache> byScope) {}

  private final Scope scope;
  private final BoundedCache<List<Object>, ScoredPlan> plans = new BoundedCache<>(BUDGET);
  private final BoundedCache<String, SlowPlanning> slow = new BoundedCache<>(BUDGET);
  private final Bounds bounds;

  private PlanCache(Scope scope) {
    this.scope = scope;
    this.bounds = new Bounds(BUDGET, scope.maxAge);
  }

  static PlanCache of(
      Database database, String session, boolean generic, Object model, long maxAge) {
    BoundedCache<Scope, PlanCache> caches =
        database.owned(Caches.class, () -> new Caches(new BoundedCache<>(BUDGET))).byScope;
    Scope scope = new Scope(database.schemaEpoch(), session, generic, model, maxAge);
    PlanCache cache = Objects.requireNonNullElseGet(caches.get(scope), () -> new PlanCache(scope));
    // Putting it back keeps a cache that new connections still ask for.
    caches.put(scope, cache, 4L * ENTRY_BYTES + 2L * session.length());
    return cache;
  }

  boolean isFor(Database database, String session, Object model) {
    return scope.schemaEpoch.equals(database.schemaEpoch())
        && scope.session.equals(session)
        && scope.model.equals(model);
  }

  Bounds bounds() {
    return bounds;
  }

  /** Finds a recent plan for the same text and values. */
  @Nullable ScoredPlan find(Query query, long changedRows) {
    List<Object> key = key(query, changedRows);
    ScoredPlan plan = key == null ? null : plans.get(key);
    return plan != null && System.nanoTime() - plan.explainedAt() < scope.maxAge ? plan : null;
  }

  /** Keeps a plan, under the count of changed rows from before it was asked for. */
  void keep(Query query, long changedRows, ScoredPlan plan) {
    long bytes = ENTRY_BYTES + plan.bytes() + 2L * query.command().text().length();
    for (Parameter parameter : query.parameters()) {
      bytes += PARAMETER_BYTES + parameter.bytes();
    }
    List<Object> key = key(query, changedRows);
    if (key != null) {
      plans.put(key, plan, bytes);
    }
    SlowPlanning slowPlanning = slowPlanning(query);
    if (slowPlanning == null && SlowPlanning.isSlow(plan)) {
      slowPlanning = new SlowPlanning(query.command().masked());
      slow.put(query.command().masked(), slowPlanning, bytes);
    }
    if (slowPlanning != null) {
      slowPlanning.planned(plan);
    }
  }

  /** Returns what limits a statement's EXPLAINs, if one of them has been slow. */
  @Nullable SlowPlanning slowPlanning(Query query) {
    return slow.get(query.command().masked());
  }

  private static @Nullable List<Object> key(Query query, long changedRows) {
    if (query.command().kind() != Kind.QUERY) {
      return null;
    }
    List<Object> key = new ArrayList<>(query.parameters().size() + 2);
    key.add(changedRows / BULK_ROWS);
    key.add(query.command().text());
    for (Parameter parameter : query.parameters()) {
      Object identity = parameter.identity();
      if (identity == null) {
        return null;
      }
      key.add(identity);
    }
    return key;
  }
}
