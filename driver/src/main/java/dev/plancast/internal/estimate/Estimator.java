package dev.plancast.internal.estimate;

import dev.plancast.internal.explain.Explainer;
import dev.plancast.internal.explain.GenericPlans;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.session.CatalogCheck;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Decides how much of a request is planned before it runs: nothing if nobody needs it, nothing if
 * its worst case is far below every limit, and otherwise all that can be. For the one thread that
 * holds the connection's lock.
 */
public final class Estimator {
  /** What reading an estimate needs, where nothing is compared with it. */
  private static final Need READ =
      new Need(
          false,
          false,
          Need.Reading.OWN_VALUES,
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY);

  private static final Need EXPLICIT =
      new Need(
          true, true, Need.Reading.OWN_VALUES, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** A reader has no timeout of its own, and must not wait for a lock without end. */
  private static final int LATE_PLANNING_SECONDS = 3;

  private final Session session;
  private final Database database;
  private final Model model;
  private final Corrector corrector;
  private final CatalogCheck catalogCheck;
  private final GenericPlans genericPlans;
  private final Explainer explainer;
  private final Lock lock;

  /**
   * Held while a reader plans late. Closing can't wait for {@link #lock}, which a statement holds.
   */
  private final Lock latePlanning = new ReentrantLock();

  private final long maxAge;
  private @Nullable PlanCache customCache;
  private @Nullable PlanCache genericCache;

  /** The request that can still be planned, because the connection has run nothing since. */
  private @Nullable Request latest;

  public Estimator(
      Session session,
      Model model,
      Corrector corrector,
      CatalogCheck catalogCheck,
      double rememberSeconds,
      Lock lock) {
    this.session = session;
    this.database = session.state().database();
    this.model = model;
    this.corrector = corrector;
    this.catalogCheck = catalogCheck;
    this.genericPlans = new GenericPlans(session);
    this.explainer = new Explainer(session.probe(), genericPlans, model);
    this.lock = lock;
    this.maxAge = (long) (rememberSeconds * 1e9);
  }

  /** Takes note that the connection is about to run something. */
  public void nextRequest() {
    latest = null;
  }

  /** Ends late planning, since a pool may now lend the physical connection to someone else. */
  public void close() {
    latePlanning.lock();
    try {
      latest = null;
    } finally {
      latePlanning.unlock();
    }
  }

  /** Takes note that a request was sent, which counts towards the server's choice of plan. */
  public void ran(Request request) {
    genericPlans.ran(request);
  }

  /**
   * Returns the forecast of a request that is about to run.
   *
   * @throws SQLException if a query of plancast's was cancelled, timed out on a lock or lost the
   *     connection, as the request itself would have
   */
  public Forecast forecast(Request request, Need need, Deadline deadline) throws SQLException {
    session.willPlan(request);
    if (!isOnlyQueries(request)) {
      // Even a question of plancast's own could take the snapshot before a LOCK does.
      Forecast.Plans planned = plan(request, () -> cache(false, deadline), need, deadline);
      Corrector own =
          planned.parts().isEmpty()
              ? corrector
              : corrector.within(session, deadline, need.guarded());
      return Forecast.planned(planned, null, own, maxRows(request));
    }
    Corrector own = corrector.within(session, deadline, need.guarded());
    if (!need.guarded() && need.reading() == Need.Reading.NOTHING) {
      return skip(request, null, own);
    }
    BoundedRequest bounded = bound(request, cache(false, deadline), need, own, deadline);
    if (bounded != null && bounded.holdsFor(request, genericPlans, deadline)) {
      return skip(request, bounded, own);
    }
    boolean generic = genericPlans.anyRunsGeneric(request, deadline);
    PlanCache plans = cache(generic, deadline);
    bounded = generic ? bound(request, plans, need, own, deadline) : null;
    if (bounded != null) {
      return skip(request, bounded, own);
    }
    Forecast.Plans planned = plan(request, () -> plans, need, deadline);
    List<Query> queries = request.queries();
    if (!planned.parts().isEmpty() && !generic) {
      PlannedQuery first = planned.parts().get(0);
      genericPlans.planned(first.query(), first.scored().plan());
    }
    SlowPlanning slow =
        plans != null && queries.size() == 1 ? plans.slowPlanning(queries.get(0)) : null;
    return Forecast.planned(planned, slow, own, maxRows(request));
  }

  /** Plans every statement on the server, whatever is remembered. */
  public Forecast forecastAfresh(Request request, Deadline deadline) throws SQLException {
    model.watchFile();
    session.willPlan(request);
    if (isOnlyQueries(request)) {
      genericPlans.anyRunsGeneric(request, deadline);
    }
    Forecast.Plans planned = planForReader(request, () -> null, EXPLICIT, deadline);
    return Forecast.planned(planned, null, corrector.within(session, deadline, false), 0);
  }

  private @Nullable BoundedRequest bound(
      Request request, @Nullable PlanCache plans, Need need, Corrector own, Deadline deadline)
      throws SQLException {
    return plans == null
        ? null
        : BoundedRequest.of(request, need, plans.bounds(), own, session, deadline);
  }

  private Forecast skip(Request request, @Nullable BoundedRequest bounded, Corrector own) {
    latest = request;
    return Forecast.skipped(bounded, () -> planLater(request), own, maxRows(request));
  }

  /** Only these can be skipped: once it has run, CREATE TABLE AS has no plan any more. */
  private static boolean isOnlyQueries(Request request) {
    List<Query> queries = request.queries();
    for (int i = 0; i < queries.size(); i++) {
      if (queries.get(i).command().kind() != Kind.QUERY) {
        return false;
      }
    }
    return true;
  }

  /** Plans a skipped request for a reader on any thread, if the connection is free for that. */
  @SuppressWarnings("ReferenceEquality") // An equal request may be a later one.
  private Forecast.@Nullable Plans planLater(Request request) {
    if (!lock.tryLock()) {
      return null;
    }
    latePlanning.lock();
    try {
      if (latest != request || session.hasFailed() || session.isCopying()) {
        return null;
      }
      try (Statement timer = session.connection().createStatement()) {
        timer.setQueryTimeout(LATE_PLANNING_SECONDS);
        Deadline deadline = new Deadline(timer);
        boolean generic = genericPlans.anyRunsGeneric(request, deadline);
        return planForReader(request, () -> cache(generic, deadline), READ, deadline);
      }
    } catch (SQLException e) {
      Log.DRIVER.log(Level.DEBUG, "A statement couldn't be planned after it ran", e);
      return null;
    } finally {
      latePlanning.unlock();
      lock.unlock();
    }
  }

  /** No observer will see these plans with a run, so their tables are watched for drift here. */
  private Forecast.Plans planForReader(
      Request request, RequestPlans.CacheSource plans, Need need, Deadline deadline)
      throws SQLException {
    Forecast.Plans planned = plan(request, plans, need, deadline);
    planned.parts().forEach(part -> catalogCheck.sawPlan(part.scored().plan()));
    return planned;
  }

  private Forecast.Plans plan(
      Request request, RequestPlans.CacheSource plans, Need need, Deadline deadline)
      throws SQLException {
    return new RequestPlans(session, explainer, plans, need, deadline).plan(request, model);
  }

  /** What holds for custom plans says nothing of generic ones, so each kind has its cache. */
  private @Nullable PlanCache cache(boolean generic, Deadline deadline) throws SQLException {
    Object version = model.version();
    if (maxAge == 0) {
      return null;
    }
    String key = session.key(deadline);
    PlanCache cache = generic ? genericCache : customCache;
    if (cache == null || !cache.isFor(database, key, version)) {
      cache = PlanCache.of(database, key, generic, version, maxAge);
      if (generic) {
        genericCache = cache;
      } else {
        customCache = cache;
      }
    }
    return cache;
  }

  private int maxRows(Request request) {
    return request.maxRows() > 0 && session.stopsAtMaxRows() ? request.maxRows() : 0;
  }
}
