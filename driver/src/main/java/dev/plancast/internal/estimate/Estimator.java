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
      // Even plancast's query for the session's key could take the snapshot before a LOCK does.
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
    PlanCache custom = cache(false, deadline);
    Forecast skipped = skipIfBounded(request, custom, false, need, own, deadline);
    if (skipped != null) {
      return skipped;
    }
    boolean generic = genericPlans.anyRunsGeneric(request, deadline);
    PlanCache plans = cache(generic, deadline);
    skipped = generic ? skipIfBounded(request, plans, true, need, own, deadline) : null;
    if (skipped != null) {
      return skipped;
    }
    Forecast.Plans planned = plan(request, () -> plans, need, deadline);
    if (!planned.parts().isEmpty() && !generic) {
      PlannedQuery first = planned.parts().get(0);
      genericPlans.planned(first.query(), first.scored().plan());
    }
    return Forecast.planned(planned, slowPlanning(request, plans), own, maxRows(request));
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

  /**
   * Returns the forecast of a request whose worst case is far below every limit, or else null.
   *
   * @param generic whether the cache is that of generic plans
   */
  private @Nullable Forecast skipIfBounded(
      Request request,
      @Nullable PlanCache plans,
      boolean generic,
      Need need,
      Corrector own,
      Deadline deadline)
      throws SQLException {
    if (plans == null) {
      return null;
    }
    SlowPlanning slow =
        need.reading() == Need.Reading.OWN_VALUES ? slowPlanning(request, plans) : null;
    boolean paused = slow != null && slow.isPaused();
    Need rationed = paused ? need.withReading(Need.Reading.APPROXIMATE) : need;
    BoundedRequest bounded =
        BoundedRequest.of(request, rationed, plans.bounds(), own, session, deadline);
    if (bounded == null || !(generic || bounded.holdsFor(request, genericPlans, deadline))) {
      return null;
    }
    return paused
        ? Forecast.skipped(bounded, slow, bounded::typicalPlans, own, maxRows(request))
        : skip(request, bounded, own);
  }

  private Forecast skip(Request request, @Nullable BoundedRequest bounded, Corrector own) {
    latest = request;
    return Forecast.skipped(bounded, null, () -> planLater(request), own, maxRows(request));
  }

  private static @Nullable SlowPlanning slowPlanning(Request request, @Nullable PlanCache plans) {
    List<Query> queries = request.queries();
    return plans != null && queries.size() == 1 ? plans.slowPlanning(queries.get(0)) : null;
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
