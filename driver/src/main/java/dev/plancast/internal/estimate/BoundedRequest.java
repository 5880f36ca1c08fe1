package dev.plancast.internal.estimate;

import dev.plancast.internal.estimate.skip.Bounds;
import dev.plancast.internal.estimate.skip.WorstCase;
import dev.plancast.internal.explain.GenericPlans;
import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.tables.LiveCatalog;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request whose statements' worst cases add up to far less than every limit. Immutable. */
final class BoundedRequest {
  /** A pause of the JVM or a brief wait for a lock must not end the skipping. */
  private static final double NOISE_MILLIS = 50;

  /** Nor must a small table that is a little larger than its statistics say. */
  private static final double NOISE_ROWS = 1_000;

  private final List<Query> queries;
  private final WorstCase[] bounds;
  private final LiveCatalog.View catalog;

  final Forecast.Most worstCase;

  /** What a run must exceed to break the bounds. */
  private final double mostMillis;

  private final double mostRows;

  private BoundedRequest(
      List<Query> queries,
      WorstCase[] bounds,
      LiveCatalog.View catalog,
      Forecast.Most worstCase,
      double noiseMillis,
      double noiseRows) {
    this.queries = queries;
    this.bounds = bounds;
    this.catalog = catalog;
    this.worstCase = worstCase;
    this.mostMillis = Math.max(worstCase.millis(), noiseMillis);
    this.mostRows = Math.max(worstCase.rows(), noiseRows);
  }

  /** Returns the request's bounds, if they meet the need without a plan. */
  static @Nullable BoundedRequest of(
      Request request,
      EstimateRequirements need,
      Bounds known,
      Corrector corrector,
      boolean generic,
      LiveCatalog.View catalog)
      throws SQLException {
    List<Query> queries = request.queries();
    WorstCase[] bounds = new WorstCase[queries.size()];

    boolean needsOwnPlans = need.readsOwnValues();
    double millis = 0;
    double rows = 0;
    for (int i = 0; i < bounds.length; i++) {
      Query query = queries.get(i);
      WorstCase bound = known.find(query, generic, catalog);
      if (bound == null || query.dependsOnReadOnce()) {
        return null;
      }
      millis += bound.millis();
      rows += bound.rows();
      if (millis >= need.skippedMillis()
          || rows >= need.skippedRows()
          || (needsOwnPlans && !bound.knowsPlanFor(query, catalog.scope()))
          || (!bound.isByKey()
              && corrector.provedCostly(query, need.skippedMillis(), need.skippedRows()))) {
        return null;
      }
      bounds[i] = bound;
    }
    // The EXPLAIN's own time allows for the network, and for the server's planning.
    double noiseMillis =
        Math.min(NOISE_MILLIS, need.skippedMillis()) + bounds[0].plan().explainMillis();
    double noiseRows = Math.min(NOISE_ROWS, need.skippedRows());
    return new BoundedRequest(
        queries, bounds, catalog, new Forecast.Most(millis, rows), noiseMillis, noiseRows);
  }

  /**
   * Tells whether the bounds, which come from custom plans, hold for the plans that the server will
   * run. Only a batch's first entry is checked.
   */
  boolean holdsFor(Request request, GenericPlans genericPlans) throws SQLException {
    int statements = request.first().script().commands().size();
    for (int i = 0; i < statements; i++) {
      if (!bounds[i].isSameForAll()
          && !genericPlans.runsLike(request, queries.get(i), bounds[i].plan(), catalog)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the model's figures for the plans that the bounds were worked out from. */
  PlanEstimate typical() {
    if (bounds.length == 1) {
      return bounds[0].typical();
    }
    Map<WorstCase, Integer> runs = new LinkedHashMap<>();
    Arrays.stream(bounds).forEach(bound -> runs.merge(bound, 1, Integer::sum));
    return PlanEstimate.sum(
        runs.entrySet().stream()
            .map(entry -> entry.getKey().typical().times(entry.getValue()))
            .toList());
  }

  /** Returns the statements' own plans, if all are certain without asking the server. */
  Forecast.@Nullable Plans ownPlans() {
    List<PlannedQuery> planned = new ArrayList<>(1);
    for (int i = 0; i < bounds.length; i++) {
      ScoredPlan plan = bounds[i].planFor(queries.get(i), catalog.scope());
      if (plan == null) {
        return null;
      }
      RequestPlans.append(planned, queries.get(i), plan, 1);
    }
    return new Forecast.Plans(planned, null);
  }

  /** Returns the plans that the bounds were worked out from, which may be for other values. */
  Forecast.Plans typicalPlans() {
    List<PlannedQuery> planned = new ArrayList<>(1);
    for (int i = 0; i < bounds.length; i++) {
      RequestPlans.append(planned, queries.get(i), bounds[i].plan(), 1);
    }
    return new Forecast.Plans(planned, null);
  }

  /** Returns the rows that the planner expects to change. */
  double plannedChanges() {
    double rows = 0;
    for (WorstCase bound : bounds) {
      rows += bound.plan().plannedChanges();
    }
    return rows;
  }

  void ran(double millis, long rows) {
    if (millis > mostMillis || (double) rows > mostRows) {
      for (WorstCase bound : Arrays.stream(bounds).distinct().toList()) {
        catalog.doubt(bound.plan().tables());
        bound.broken((double) rows > mostRows);
      }
    }
  }
}
