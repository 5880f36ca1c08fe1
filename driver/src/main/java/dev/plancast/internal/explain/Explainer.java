package dev.plancast.internal.explain;

import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.work.ExpressionPrices;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Gets the plan that the server will run a statement with. For one thread at a time. */
public final class Explainer {

  static final String PLAIN = "EXPLAIN (FORMAT JSON) ";
  private static final String VERBOSE = "EXPLAIN (VERBOSE, FORMAT JSON) ";

  private static final String NO_PLAN =
      "the server gave no plan for it, or one past the limits of size";

  private final Probe probe;
  private final GenericPlans genericPlans;
  private final Model model;

  public Explainer(Probe probe, GenericPlans genericPlans, Model model) {
    this.genericPlans = genericPlans;
    this.probe = probe;
    this.model = model;
  }

  public ScoredPlan explain(Query query, Deadline deadline)
      throws SQLException, NotEstimableException {
    return explainAll(List.of(query), deadline).get(0);
  }

  /** Answers in the order of the statements. */
  public List<ScoredPlan> explainAll(List<Query> queries, Deadline deadline)
      throws SQLException, NotEstimableException {
    for (Query query : queries) {
      if (ExpressionPrices.needVerbosePlan(query.command().text())) {
        return ask(VERBOSE, queries, deadline);
      }
    }
    List<ScoredPlan> plans = ask(PLAIN, queries, deadline);
    for (ScoredPlan explained : plans) {
      if (model.needsSchemas(explained.plan())) {
        return ask(VERBOSE, queries, deadline);
      }
    }
    return plans;
  }

  private List<ScoredPlan> ask(String explain, List<Query> queries, Deadline deadline)
      throws SQLException, NotEstimableException {
    List<String> explains = new ArrayList<>(queries.size());
    List<Parameter> values = new ArrayList<>();
    for (Query query : queries) {
      explains.add(explain + query.command().text());
      values.addAll(query.parameters());
    }
    long start = System.nanoTime();
    List<String> answers = probe.explain(explains, values, deadline);
    double millis = (System.nanoTime() - start) / 1e6;
    if (answers.size() != queries.size()) {
      throw new NotEstimableException(NO_PLAN);
    }
    List<ScoredPlan> plans = new ArrayList<>(answers.size());
    for (int i = 0; i < answers.size(); i++) {
      String json = answers.get(i);
      Query query = queries.get(i);
      Plan plan =
          genericPlans.choose(
              query, parse(json, query.limit()).at(probe.clock()), explain, deadline);
      plans.add(new ScoredPlan(plan, 2L * json.length(), start, millis, model));
    }
    return plans;
  }

  private static Plan parse(String json, double limit) throws NotEstimableException {
    try {
      Plan plan = PlanParser.parse(json);
      return Double.isNaN(limit) ? plan : plan.withLimit(limit);
    } catch (PlanException e) {
      throw new NotEstimableException(NO_PLAN, e);
    }
  }
}
