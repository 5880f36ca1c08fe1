package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Digests;
import dev.plancast.internal.sql.SqlMask;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.internal.work.ExpressionPrices;
import dev.plancast.training.statistics.PlannerStatistics;
import java.sql.SQLException;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gets from the copy the plan that production would give. For one thread. */
final class CopyPlanner {
  private final CopyQueries copy;
  private final Scorer scorer;
  private final PlannerStatistics.OfServer production;
  private final Set<String> commonValues;

  CopyPlanner(CopyQueries copy, Scorer scorer, PlannerStatistics statistics) {
    this.copy = copy;
    this.scorer = scorer;
    this.production = statistics.server();
    this.commonValues =
        statistics.tables().stream()
            .flatMap(table -> table.columns().stream())
            .flatMap(column -> column.values().texts().stream())
            .collect(Collectors.toSet());
  }

  Plan plan(String statement) throws SQLException {
    String sql = withStandIns(StoppedClock.inStatement(statement));
    boolean verbose = ExpressionPrices.needVerbosePlan(sql);
    Plan plan = explain(sql, verbose);
    if (!verbose && scorer.needsSchemas(plan)) {
      plan = explain(sql, true);
    }
    plan = new Plan(plan.root(), jit(plan), plan.limit(), plan.executionMillis());
    return withLimit(plan, SqlTokens.of(sql));
  }

  /** A plan doesn't print the outermost LIMIT. */
  private static Plan withLimit(Plan plan, SqlTokens tokens) {
    int count = tokens.find(0, "limit", "fetch") + 1;
    while (tokens.is(count, "first", "next", "(")) {
      count++;
    }
    boolean plain =
        tokens.kind(count + 1) != SqlTokens.Kind.SYMBOL || tokens.is(count + 1, ")", "::", ";");
    return plain && tokens.isValue(count) && tokens.value(count).matches("\\d{1,18}")
        ? plan.withLimit(Double.parseDouble(tokens.value(count)))
        : plan;
  }

  /** Plans for any values of the parameters, and so shows what each is compared with. */
  Plan genericPlan(String sql, int parameters) throws SQLException {
    requireOneStatement(sql);
    copy.execute("SET plan_cache_mode = force_generic_plan; SET enable_partition_pruning = off");
    try {
      copy.execute("PREPARE generic " + StoppedClock.inStatement(sql));
      try {
        return explain("EXECUTE generic (" + "NULL, ".repeat(parameters - 1) + "NULL)", true);
      } finally {
        copy.execute("DEALLOCATE generic");
      }
    } finally {
      copy.execute("RESET plan_cache_mode; RESET enable_partition_pruning");
    }
  }

  private Plan explain(String sql, boolean verbose) throws SQLException {
    requireOneStatement(sql);
    try {
      return PlanParser.parse(copy.value("EXPLAIN (VERBOSE " + verbose + ", FORMAT JSON) " + sql));
    } catch (PlanException e) {
      throw new SQLException("the server gave no plan for it", e);
    }
  }

  /** EXPLAIN would cover the first alone, and the server would run the rest. */
  private static void requireOneStatement(String sql) throws SQLException {
    if (SqlMask.of(sql).matches("(?s)[^;]*;[\\s;]*[^\\s;].*")) {
      throw new SQLException("it isn't one statement");
    }
  }

  /** Lets the planner know a common value whose text the model lacks, such as a tenant's uuid. */
  private String withStandIns(String sql) {
    SqlTokens tokens = SqlTokens.of(sql);
    return tokens.replace(
        i ->
            tokens.kind(i) != SqlTokens.Kind.STRING
                ? null
                : Stream.of(Digests.standIn(tokens.value(i)), Digests.uuidStandIn(tokens.value(i)))
                    .filter(commonValues::contains)
                    .findFirst()
                    .map(Quotes::literal)
                    .orElse(null));
  }

  /** Decides as production's planner does, since the copy may have no compiler, or one too many. */
  private Plan.Jit jit(Plan plan) {
    Map<String, String> settings = production.settings();
    double cost = plan.root().planned().totalCost();
    if (!production.compiles()
        || !"on".equals(settings.get("jit"))
        || !isAbove(cost, settings.getOrDefault("jit_above_cost", "-1"))) {
      return Plan.Jit.NONE;
    }
    return isAbove(cost, settings.getOrDefault("jit_optimize_above_cost", "-1"))
        ? Plan.Jit.OPTIMIZED
        : Plan.Jit.PLAIN;
  }

  private static boolean isAbove(double cost, String setting) {
    double threshold = Double.parseDouble(setting);
    return threshold >= 0 && cost > threshold;
  }
}
