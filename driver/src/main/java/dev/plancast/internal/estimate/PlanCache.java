package dev.plancast.internal.estimate;

import dev.plancast.internal.estimate.skip.Bounds;
import dev.plancast.internal.explain.Explainer;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.session.Owner;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.tables.LiveCatalog;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The plans and bounds that one model has scored, for the sessions of one owner. Each holds only
 * while its tables are as they were. Threads may share one.
 */
final class PlanCache {
  private static final int ENTRY_BYTES = 500;
  private static final int PARAMETER_BYTES = 150;

  private record Caches(Map<Model, PlanCache> byModel) {}

  private final Object epoch;
  private final Object version;

  private final BoundedCache<List<Object>, ScoredPlan> plans = new BoundedCache<>();
  private final BoundedCache<List<Object>, SlowPlanning> slow = new BoundedCache<>();
  private final Bounds bounds = new Bounds();

  private PlanCache(Object epoch, Object version) {
    this.epoch = epoch;
    this.version = version;
  }

  /** Returns an owner's cache, which a new plan epoch or version of the model replaces. */
  static PlanCache of(Owner owner, Object epoch, Model model) {
    Map<Model, PlanCache> caches =
        owner.owned(Caches.class, () -> new Caches(new ConcurrentHashMap<>())).byModel;
    Object version = model.version();
    PlanCache known = caches.get(model);
    if (known == null || !known.epoch.equals(epoch) || !known.version.equals(version)) {
      caches.keySet().removeIf(Model::isUnloaded);
      known = new PlanCache(epoch, version);
      caches.put(model, known);
    }
    return known;
  }

  Bounds bounds() {
    return bounds;
  }

  /** Finds a recent plan for the same text, values and settings. */
  @Nullable ScoredPlan find(Query query, boolean generic, LiveCatalog.View catalog)
      throws SQLException {
    List<Object> key = key(query, generic, catalog.scope());
    ScoredPlan plan = key == null ? null : plans.get(key);
    boolean recent =
        plan != null && catalog.deadline().start() - plan.explainedAt() < catalog.maxAge();
    return plan != null && recent && catalog.isCurrent(plan.tables()) ? plan : null;
  }

  /** Keeps a plan, and works out a bound from it if that is worth it. */
  void keep(Query query, Explainer.Explained explained, boolean generic, LiveCatalog.View catalog) {
    ScoredPlan plan = explained.plan();
    long bytes = ENTRY_BYTES + plan.bytes() + 2L * query.command().text().length();
    for (Parameter parameter : query.parameters()) {
      bytes += PARAMETER_BYTES + parameter.bytes();
    }
    List<Object> key = key(query, generic, catalog.scope());
    if (key != null) {
      plans.put(key, plan, bytes, catalog.maxAge());
    }
    SlowPlanning slowPlanning = slowPlanning(query, catalog.scope());
    if (slowPlanning == null && SlowPlanning.isSlow(plan)) {
      slowPlanning = new SlowPlanning(query.command().masked());
      slow.put(slowKey(query, catalog.scope()), slowPlanning, bytes, catalog.lifetime());
    }
    if (slowPlanning != null) {
      slowPlanning.planned(plan);
    }
    bounds.planned(query, plan, explained.tables(), generic, catalog);
  }

  /** Returns what limits a statement's EXPLAINs, if one of them has been slow. */
  @Nullable SlowPlanning slowPlanning(Query query, PlanScope scope) {
    return slow.get(slowKey(query, scope));
  }

  private static List<Object> slowKey(Query query, PlanScope scope) {
    return List.of(query.command().masked(), scope.keys().values());
  }

  private static @Nullable List<Object> key(Query query, boolean generic, PlanScope scope) {
    if (query.command().kind() != Kind.QUERY) {
      return null;
    }
    List<Object> key =
        new ArrayList<>(List.of(scope.keys().values(), generic, query.command().text()));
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
