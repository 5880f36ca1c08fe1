package dev.plancast.internal.estimate;

import dev.plancast.internal.estimate.skip.WorstCase;
import dev.plancast.internal.explain.Explainer;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Command;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.tables.LiveCatalog;
import dev.plancast.internal.tables.Tables;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the plans of one request: in the cache, or in few round trips. For one thread. */
final class RequestPlans {
  /** With nothing to compare it with, a long batch is estimated from so many of its entries. */
  private static final int BATCH_SAMPLE = 32;

  /** So many are planned one by one, which lets a batch's statement get its bound. */
  private static final int PLANNED_SINGLY = 4;

  private static final int MOST_PER_TRIP = 64;

  /** More might fill the socket while the server, which is answering, has stopped reading. */
  private static final int MOST_BYTES_PER_TRIP = 32 << 10;

  /** Opens the catalog for the request. It may take a query, and so a transaction's snapshot. */
  @FunctionalInterface
  interface CatalogSource {
    LiveCatalog.View get() throws SQLException;
  }

  /** Finds a scope's cache. Without one, nothing is remembered. */
  @FunctionalInterface
  interface CacheSource {
    @Nullable PlanCache of(PlanScope scope);
  }

  private final Session session;
  private final Explainer explainer;
  private final CatalogSource catalogSource;
  private final CacheSource cacheSource;
  private final boolean generic;
  private final EstimateRequirements need;
  private final List<PlannedQuery> planned = new ArrayList<>(1);
  private final List<Waiting> waiting = new ArrayList<>(0);
  private final Consumer<Tables> onTables;
  private long waitingBytes;
  private @Nullable NotEstimableException obstacle;

  /**
   * Starts on a request.
   *
   * @param generic whether the server will run it with its generic plan
   * @param onTables hears of the shared tables of each new plan
   */
  RequestPlans(
      Session session,
      Explainer explainer,
      CatalogSource catalogSource,
      CacheSource cacheSource,
      boolean generic,
      EstimateRequirements need,
      Consumer<Tables> onTables) {
    this.session = session;
    this.explainer = explainer;
    this.catalogSource = catalogSource;
    this.cacheSource = cacheSource;
    this.generic = generic;
    this.need = need;
    this.onTables = onTables;
  }

  /**
   * Plans all of a request that can safely be planned before any of it runs.
   *
   * @throws SQLException if an EXPLAIN was cancelled, timed out on a lock or lost the connection
   */
  Forecast.Plans plan(Request request, Model model) throws SQLException {
    List<Query> queries = request.queries();
    boolean sampled = !need.guarded() && !request.hasEffects();
    int stride = sampled ? (queries.size() + BATCH_SAMPLE - 1) / BATCH_SAMPLE : 1;
    boolean tooEarly = session.hasFailed();
    boolean followsWork = false;
    try {
      model.requireAvailable();
      for (int i = 0; i < queries.size(); i += stride) {
        Query query = queries.get(i);
        if (query.command().kind() != Kind.UTILITY) {
          followsWork = true;
          String reason = reasonNotToPlan(query, tooEarly);
          if (reason == null) {
            add(query, Math.min(stride, queries.size() - i));
          } else if (obstacle == null) {
            obstacle = new NotEstimableException(reason);
          }
        }
        tooEarly |= session.mustRunFirst(query.command().effect(), followsWork);
      }
      planWaiting();
    } catch (NotEstimableException e) {
      // A statement that fails to plan fails to run, and then the rest doesn't run either.
      obstacle = e;
    }
    return new Forecast.Plans(planned, obstacle);
  }

  /** Adds a statement, which joins the one before it if both have one plan. */
  static void append(List<PlannedQuery> planned, Query query, ScoredPlan plan, double runs) {
    int last = planned.size() - 1;
    if (last >= 0 && planned.get(last).scored().equals(plan)) {
      PlannedQuery first = planned.get(last);
      planned.set(last, new PlannedQuery(first.query(), plan, first.runs() + runs));
    } else {
      planned.add(new PlannedQuery(query, plan, runs));
    }
  }

  private static @Nullable String reasonNotToPlan(Query query, boolean tooEarly) {
    Command command = query.command();
    if (command.kind() == Kind.OPAQUE) {
      return command.obstacle();
    } else if (tooEarly) {
      return "it follows a statement that must run before it can be planned, such as DDL or a SET";
    } else if (query.dependsOnReadOnce()) {
      return "its plan depends on a stream or a LOB, which can be read only once";
    }
    return null;
  }

  /** A plan with a part that no rule knows has no estimate, but the statements after it do. */
  private void append(Query query, ScoredPlan plan, double runs) {
    Optional<String> unknown = plan.unknownPart();
    if (unknown.isEmpty()) {
      append(planned, query, plan, runs);
    } else if (obstacle == null) {
      obstacle = new NotEstimableException(unknown.get());
    }
  }

  private void add(Query query, int runs) throws SQLException, NotEstimableException {
    ScoredPlan known = remembered(query);
    if (known != null) {
      add(query, known, runs);
    } else if (planned.size() < PLANNED_SINGLY) {
      add(query, explain(List.of(query)).get(0), runs);
    } else {
      long bytes = query.maxBytesSent();
      if (waiting.size() == MOST_PER_TRIP || waitingBytes + bytes > MOST_BYTES_PER_TRIP) {
        planWaiting();
      }
      waiting.add(new Waiting(query, runs));
      waitingBytes += bytes;
    }
  }

  /**
   * The start of a huge list stands for all of it where each value is searched for, and else for
   * the least.
   */
  private void add(Query query, ScoredPlan plan, int runs) {
    double factor = query.shortenedBy();
    if (factor > 1
        && plan.plan()
            .root()
            .anyMatch(
                node ->
                    node.operation() == Operation.SEQ_SCAN
                        || node.operation() == Operation.LIMIT)) {
      obstacle = new NotEstimableException("only the start of its huge list of values was planned");
      factor = 1;
    }
    append(query, plan, runs * factor);
  }

  private @Nullable ScoredPlan remembered(Query query) throws SQLException {
    LiveCatalog.View catalog = catalogSource.get();
    PlanCache cache = cacheSource.of(catalog.scope());
    if (cache == null) {
      return null;
    }
    WorstCase bound = cache.bounds().find(query, generic, catalog);
    ScoredPlan plan = bound == null ? null : bound.planFor(query, catalog.scope());
    if (plan == null) {
      plan = cache.find(query, generic, catalog);
    }
    SlowPlanning slow =
        plan != null || need.refusable() ? null : cache.slowPlanning(query, catalog.scope());
    return slow == null ? plan : slow.planWhilePaused();
  }

  private List<ScoredPlan> explain(List<Query> queries) throws SQLException, NotEstimableException {
    LiveCatalog.View catalog = catalogSource.get();
    PlanCache cache = cacheSource.of(catalog.scope());
    List<ScoredPlan> plans = new ArrayList<>(queries.size());
    for (Explainer.Explained explained : explainer.explain(queries, catalog)) {
      if (cache != null && queries.size() == 1) {
        cache.keep(queries.get(0), explained, generic, catalog);
      }
      if (catalog.scope().shared()) {
        onTables.accept(explained.tables());
      }
      plans.add(explained.plan());
    }
    return plans;
  }

  private void planWaiting() throws SQLException, NotEstimableException {
    if (waiting.isEmpty()) {
      return;
    }
    List<ScoredPlan> together;
    try {
      together = explain(waiting.stream().map(Waiting::query).toList());
    } catch (NotEstimableException e) {
      // If one has no plan, those before it would still run, and must be judged.
      together = List.of();
    }
    for (int i = 0; i < waiting.size(); i++) {
      Query query = waiting.get(i).query;
      add(
          query,
          together.isEmpty() ? explain(List.of(query)).get(0) : together.get(i),
          waiting.get(i).runs);
    }
    waiting.clear();
    waitingBytes = 0;
  }

  private record Waiting(Query query, int runs) {}
}
