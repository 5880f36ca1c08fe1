package dev.plancast.internal.estimate;

import dev.plancast.internal.estimate.skip.WorstCase;
import dev.plancast.internal.explain.Explainer;
import dev.plancast.internal.explain.GenericPlans;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Command;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.tables.LiveCatalog;
import dev.plancast.internal.tables.Tables;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides how much of a request is planned before it runs: nothing if nobody needs it, nothing if
 * its worst case is far below every limit, and otherwise all that can be. For the one thread that
 * holds the connection's lock.
 */
public final class Estimator {
  /** What reading an estimate needs, where nothing is compared with it. */
  private static final EstimateRequirements READ =
      new EstimateRequirements(
          false,
          false,
          EstimateRequirements.Reading.OWN_VALUES,
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY);

  private static final EstimateRequirements EXPLICIT =
      new EstimateRequirements(
          true,
          true,
          EstimateRequirements.Reading.OWN_VALUES,
          Double.POSITIVE_INFINITY,
          Double.POSITIVE_INFINITY);

  /** A reader has no timeout of its own, and must not wait for a lock without end. */
  private static final int LATE_PLANNING_SECONDS = 3;

  /**
   * Keeps sixty times the age within what readings of {@link System#nanoTime} can be compared over.
   */
  private static final int LONGEST_AGE_SECONDS = 86_400;

  /** With no plans remembered, tables are still read only this often, for drift and for deletes. */
  private static final long TABLE_AGE_WITHOUT_PLANS = TimeUnit.SECONDS.toNanos(1);

  private final Session session;
  private final Database database;
  private final Model model;
  private final Corrector corrector;
  private final Consumer<Tables> onTables;
  private final GenericPlans genericPlans;
  private final Explainer explainer;
  private final Lock lock;

  /**
   * Held while a reader plans late. Closing can't wait for {@link #lock}, which a statement holds.
   */
  private final Lock latePlanning = new ReentrantLock();

  private final long maxAge;

  /** The request that can still be planned, because the connection has run nothing since. */
  private @Nullable Request latest;

  public Estimator(
      Session session,
      Model model,
      Corrector corrector,
      Consumer<Tables> onTables,
      double rememberSeconds,
      Lock lock) {
    this.session = session;
    this.database = session.state().database();
    this.model = model;
    this.corrector = corrector;
    this.onTables = onTables;
    this.genericPlans = new GenericPlans(session);
    this.explainer = new Explainer(session.probe(), genericPlans, model);
    this.lock = lock;
    this.maxAge = (long) (Math.min(rememberSeconds, LONGEST_AGE_SECONDS) * 1e9);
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
  public Forecast forecast(Request request, EstimateRequirements need, Deadline deadline)
      throws SQLException {
    if (!isOnlyQueries(request)) {
      // Even the query for the session's settings could take the snapshot before a LOCK does.
      Forecast.Plans planned =
          plan(request, () -> catalog(request, deadline), this::cache, false, need);
      Corrector own =
          planned.parts().isEmpty()
              ? corrector
              : corrector.within(session.scope(request, deadline), need.guarded());
      return Forecast.planned(planned, null, own, maxRows(request));
    }
    model.watchFile();
    if (!need.guarded() && need.reading() == EstimateRequirements.Reading.NOTHING) {
      boolean learns = !corrector.equals(Corrector.NONE);
      return skip(
          request,
          null,
          learns ? corrector.within(session.scope(request, deadline), false) : corrector);
    }
    LiveCatalog.View catalog = catalog(request, deadline);
    Corrector own = corrector.within(catalog.scope(), need.guarded());
    Forecast skipped = skipIfBounded(request, catalog, false, need, own);
    if (skipped != null) {
      return skipped;
    }
    boolean generic = genericPlans.anyRunsGeneric(request, catalog);
    skipped = generic ? skipIfBounded(request, catalog, true, need, own) : null;
    if (skipped != null) {
      return skipped;
    }
    Forecast.Plans planned = plan(request, () -> catalog, this::cache, generic, need);
    if (!planned.parts().isEmpty() && !generic) {
      PlannedQuery first = planned.parts().get(0);
      genericPlans.planned(first.query(), first.scored());
    }
    return Forecast.planned(
        planned,
        slowPlanning(request, catalog.scope()),
        unlessByKey(own, planned, catalog),
        maxRows(request));
  }

  /** Plans every statement on the server, whatever is remembered. */
  public Forecast forecastAfresh(Request request, Deadline deadline) throws SQLException {
    model.watchFile();
    LiveCatalog.View catalog = catalog(request, deadline);
    boolean generic = isOnlyQueries(request) && genericPlans.anyRunsGeneric(request, catalog);
    Forecast.Plans planned = plan(request, () -> catalog, scope -> null, generic, EXPLICIT);
    return Forecast.planned(
        planned, null, unlessByKey(corrector.within(catalog.scope(), false), planned, catalog), 0);
  }

  /**
   * Tells whether a request reads or writes only single rows by their keys. Such a one is never
   * refused for its past times: it was waiting, or nothing cheaper could do its job. This may send
   * an EXPLAIN.
   */
  public boolean isByKey(Request request, Deadline deadline) throws SQLException {
    if (!isOnlyQueries(request)) {
      return false;
    }
    LiveCatalog.View catalog = catalog(request, deadline);
    return isByKey(plan(request, () -> catalog, this::cache, false, EXPLICIT), catalog);
  }

  private static Corrector unlessByKey(
      Corrector own, Forecast.Plans planned, LiveCatalog.View catalog) throws SQLException {
    return planned.parts().stream().anyMatch(part -> own.hasSlowRuns(part.query()))
            && isByKey(planned, catalog)
        ? Corrector.NONE
        : own;
  }

  private static boolean isByKey(Forecast.Plans planned, LiveCatalog.View catalog)
      throws SQLException {
    for (PlannedQuery part : planned.parts()) {
      Command command = part.query().command();
      if (!WorstCase.isByKey(
          part.query(), part.scored(), catalog.find(command.tables(), command.names().deletes()))) {
        return false;
      }
    }
    return planned.obstacle() == null;
  }

  /**
   * Returns the forecast of a request whose worst case is far below every limit, or else null.
   *
   * @param generic whether to go by the bounds of generic plans
   */
  private @Nullable Forecast skipIfBounded(
      Request request,
      LiveCatalog.View catalog,
      boolean generic,
      EstimateRequirements need,
      Corrector own)
      throws SQLException {
    PlanCache plans = cache(catalog.scope());
    if (plans == null) {
      return null;
    }
    SlowPlanning slow =
        need.reading() == EstimateRequirements.Reading.OWN_VALUES
            ? slowPlanning(request, catalog.scope())
            : null;
    boolean paused = slow != null && slow.isPaused();
    EstimateRequirements rationed =
        paused ? need.withReading(EstimateRequirements.Reading.APPROXIMATE) : need;
    BoundedRequest bounded =
        BoundedRequest.of(request, rationed, plans.bounds(), own, generic, catalog);
    if (bounded == null || !(generic || bounded.holdsFor(request, genericPlans))) {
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

  private @Nullable SlowPlanning slowPlanning(Request request, PlanScope scope) {
    List<Query> queries = request.queries();
    PlanCache plans = cache(scope);
    return plans != null && queries.size() == 1 ? plans.slowPlanning(queries.get(0), scope) : null;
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
        LiveCatalog.View catalog = catalog(request, new Deadline(timer));
        return plan(
            request,
            () -> catalog,
            this::cache,
            genericPlans.anyRunsGeneric(request, catalog),
            READ);
      }
    } catch (SQLException e) {
      Log.DRIVER.log(Level.DEBUG, "A statement couldn't be planned after it ran", e);
      return null;
    } finally {
      latePlanning.unlock();
      lock.unlock();
    }
  }

  private Forecast.Plans plan(
      Request request,
      RequestPlans.CatalogSource catalog,
      RequestPlans.CacheSource cache,
      boolean generic,
      EstimateRequirements need)
      throws SQLException {
    return new RequestPlans(session, explainer, catalog, cache, generic, need, onTables)
        .plan(request, model);
  }

  private LiveCatalog.View catalog(Request request, Deadline deadline) throws SQLException {
    return LiveCatalog.of(
        session,
        session.scope(request, deadline),
        maxAge == 0 ? TABLE_AGE_WITHOUT_PLANS : maxAge,
        deadline);
  }

  private @Nullable PlanCache cache(PlanScope scope) {
    return maxAge == 0 ? null : PlanCache.of(scope.owner(), database.changes().planEpoch(), model);
  }

  private int maxRows(Request request) {
    return request.maxRows() > 0 && session.stopsAtMaxRows() ? request.maxRows() : 0;
  }
}
