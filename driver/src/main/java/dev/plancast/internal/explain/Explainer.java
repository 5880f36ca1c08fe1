package dev.plancast.internal.explain;

import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template;
import dev.plancast.internal.tables.LiveCatalog;
import dev.plancast.internal.tables.PlanStatistics;
import dev.plancast.internal.tables.Tables;
import dev.plancast.internal.work.ExpressionPrices;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** Gets the plan that the server will run a statement with. For one thread at a time. */
public final class Explainer {
  static final String PLAIN = "EXPLAIN (FORMAT JSON) ";
  private static final String VERBOSE = "EXPLAIN (VERBOSE, FORMAT JSON) ";
  private static final String NO_PLAN =
      "the server gave no plan for it, or one past the limits of size";

  /** A plan, and the tables as they were when it was made. */
  public record Explained(ScoredPlan plan, Tables tables) {}

  private final Probe probe;
  private final GenericPlans genericPlans;
  private final Model model;

  public Explainer(Probe probe, GenericPlans genericPlans, Model model) {
    this.genericPlans = genericPlans;
    this.probe = probe;
    this.model = model;
  }

  /** Answers in the order of the statements. */
  public List<Explained> explain(List<Query> queries, LiveCatalog.View catalog)
      throws SQLException, NotEstimableException {
    for (Query query : queries) {
      if (ExpressionPrices.needVerbosePlan(query.command().text())) {
        return ask(VERBOSE, queries, catalog);
      }
    }
    List<Explained> plans = ask(PLAIN, queries, catalog);
    for (Explained explained : plans) {
      if (model.needsSchemas(explained.plan.plan())) {
        return ask(VERBOSE, queries, catalog);
      }
    }
    return plans;
  }

  private List<Explained> ask(String explain, List<Query> queries, LiveCatalog.View catalog)
      throws SQLException, NotEstimableException {
    List<String> explains = new ArrayList<>(queries.size());
    List<Parameter> values = new ArrayList<>();
    List<Tables> tables = new ArrayList<>(queries.size());
    for (Query query : queries) {
      explains.add(explain + query.command().text());
      values.addAll(query.parameters());
      // They come first, so that a change after the plan can't be taken for one before it.
      tables.add(catalog.find(query.command().tables(), query.command().names().deletes()));
    }
    long start = System.nanoTime();
    List<String> answers = probe.explain(explains, values, catalog.deadline());
    double millis = (System.nanoTime() - start) / 1e6;
    if (answers.size() != queries.size()) {
      throw new NotEstimableException(NO_PLAN);
    }
    PlanScope scope = catalog.scope();
    List<Explained> plans = new ArrayList<>(answers.size());
    for (int i = 0; i < answers.size(); i++) {
      String json = PlanText.withoutHugeLists(answers.get(i));
      Query query = queries.get(i);
      Plan plan = genericPlans.choose(query, parse(json, query, tables.get(i)), explain, catalog);
      boolean reads = scope.names().areReadIn(json);
      Plan withSettings =
          reads && !plan.generic()
              ? parse(PlanText.withSettings(json, scope.settings()), query, tables.get(i))
              : plan;
      ScoredPlan.Origin origin =
          new ScoredPlan.Origin(
              (reads ? 4L : 2L) * json.length(),
              start,
              millis,
              reads ? OptionalLong.of(scope.keys().values()) : OptionalLong.empty(),
              tables.get(i).versions());
      plans.add(new Explained(new ScoredPlan(plan, withSettings, origin, model), tables.get(i)));
    }
    return plans;
  }

  private Plan parse(String json, Query query, Tables tables) throws NotEstimableException {
    try {
      Plan plan = PlanParser.parse(json).at(probe.clock());
      Template template = query.command().template();
      plan =
          plan.withStatistics(
              PlanStatistics.of(
                  plan,
                  tables,
                  template == null ? Set.of() : template.assigned(),
                  model.catalog().tables().isEmpty()));
      return Double.isNaN(query.limit()) ? plan : plan.withLimit(query.limit());
    } catch (PlanException e) {
      throw new NotEstimableException(NO_PLAN, e);
    }
  }
}
