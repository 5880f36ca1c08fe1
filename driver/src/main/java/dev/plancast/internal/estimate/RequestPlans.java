package dev.plancast.internal.estimate;

import dev.plancast.internal.estimate.skip.Bounds;
import dev.plancast.internal.estimate.skip.WorstCase;
import dev.plancast.internal.explain.Explainer;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Command;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

  /** Finds the session's cache, which may take a query. Without one, nothing is remembered. */
  @FunctionalInterface
  interface CacheSource {
    @Nullable PlanCache get() throws SQLException;
  }

  private final Session session;
  private final Explainer explainer;
  private final CacheSource cacheSource;
  private final Need need;
  private final Deadline deadline;
  private final List<PlannedQuery> planned = new ArrayList<>(1);
  private final List<Waiting> waiting = new ArrayList<>(0);
  private long waitingBytes;
  private @Nullable NotEstimableException obstacle;

  RequestPlans(
      Session session, Explainer explainer, CacheSource cacheSource, Need need, Deadline deadline) {
    this.session = session;
    this.explainer = explainer;
    this.cacheSource = cacheSource;
    this.need = need;
    this.deadline = deadline;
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
      append(query, known, runs);
    } else if (planned.size() < PLANNED_SINGLY) {
      append(query, explain(query), runs);
    } else {
      long bytes = query.maxBytesSent();
      if (waiting.size() == MOST_PER_TRIP || waitingBytes + bytes > MOST_BYTES_PER_TRIP) {
        planWaiting();
      }
      waiting.add(new Waiting(query, runs));
      waitingBytes += bytes;
    }
  }

  private @Nullable ScoredPlan remembered(Query query) throws SQLException {
    PlanCache cache = cacheSource.get();
    if (cache == null) {
      return null;
    }
    long changedRows = changedRows();
    WorstCase bound = cache.bounds().find(query, session.probe(), deadline);
    ScoredPlan plan = bound == null || bound.isStale(changedRows) ? null : bound.planFor(query);
    if (plan == null) {
      plan = cache.find(query, changedRows);
    }
    SlowPlanning slow = plan != null || need.refusable() ? null : cache.slowPlanning(query);
    return slow == null ? plan : slow.planWhilePaused();
  }

  private ScoredPlan explain(Query query) throws SQLException, NotEstimableException {
    long changedRows = changedRows();
    PlanCache cache = cacheSource.get();
    ScoredPlan plan = withCascades(query, explainer.explain(query, deadline));
    if (cache != null) {
      cache.keep(query, changedRows, plan);
      cache.bounds().planned(query, plan, changedRows, session.probe(), deadline);
    }
    return plan;
  }

  /** A trained model has the foreign keys in its own catalog. */
  private ScoredPlan withCascades(Query query, ScoredPlan plan) throws SQLException {
    if (!plan.plan().changesRows() || !plan.hasNoCatalog()) {
      return plan;
    }
    PlanCache cache = cacheSource.get();
    Bounds bounds = cache == null ? Bounds.forOneRequest() : cache.bounds();
    return bounds.withCascades(query, plan, session.probe(), deadline);
  }

  private void planWaiting() throws SQLException, NotEstimableException {
    if (waiting.isEmpty()) {
      return;
    }
    List<ScoredPlan> together;
    try {
      together = explainer.explainAll(waiting.stream().map(Waiting::query).toList(), deadline);
    } catch (NotEstimableException e) {
      // If one has no plan, those before it would still run, and must be judged.
      together = List.of();
    }
    for (int i = 0; i < waiting.size(); i++) {
      Query query = waiting.get(i).query;
      ScoredPlan plan = together.isEmpty() ? explain(query) : withCascades(query, together.get(i));
      append(query, plan, waiting.get(i).runs);
    }
    waiting.clear();
    waitingBytes = 0;
  }

  private long changedRows() {
    return session.state().database().changedRows();
  }

  private record Waiting(Query query, int runs) {}
}
