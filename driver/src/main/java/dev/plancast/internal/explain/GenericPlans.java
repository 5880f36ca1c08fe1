package dev.plancast.internal.explain;

import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Command;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.tables.LiveCatalog;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Knows which of a session's prepared statements the server runs with a generic plan, and gets that
 * plan. An EXPLAIN with values always shows a custom one. Nothing here touches the application's
 * own prepared statement, so the server chooses as it would without plancast. For one thread at a
 * time.
 */
public final class GenericPlans {
  private static final int CHOICE_BYTES = 400;

  /** The server's price for planning, for each relation, at the default cpu_operator_cost. */
  private static final double PLANNING_COST = 2.5;

  /**
   * The mode, and then, if the statement is prepared, its two counts and its parameters' types.
   * pgjdbc's text may have comments or a RETURNING around the statement, and a pooler renames it.
   */
  private static final String STATUS =
      """
      SELECT pg_catalog.unnest(pg_catalog.current_setting('plan_cache_mode') || (
        SELECT ARRAY[coalesce(j ->> 'generic_plans', '-1'), coalesce(j ->> 'custom_plans', '-1')]
          || ARRAY(SELECT pg_catalog.format_type(t, -1)
            FROM pg_catalog.unnest(parameter_types) WITH ORDINALITY u (t, n) ORDER BY n)
        FROM pg_catalog.pg_prepared_statements p, pg_catalog.to_jsonb(p) j
        WHERE NOT from_sql AND pg_catalog.strpos(statement, ?) > 0
          AND pg_catalog.cardinality(parameter_types) = ?
        ORDER BY pg_catalog.length(statement), prepare_time LIMIT 1))""";

  /** A session's statements, by their text. */
  private record Choices(BoundedCache<String, PlanChoice> byText) {}

  /** The generic plans of the sessions that share a scope's owner. */
  private record Known(BoundedCache<List<Object>, GenericPlan> plans) {}

  private final Session session;
  private final BoundedCache<String, PlanChoice> choices;

  public GenericPlans(Session session) {
    this.session = session;
    this.choices =
        session.state().owned(Choices.class, () -> new Choices(new BoundedCache<>())).byText;
  }

  /** Takes note of a request that was sent. */
  public void ran(Request request) {
    if (request.serverPrepared()) {
      List<Query> queries = request.queries();
      for (int i = 0; i < queries.size(); i++) {
        PlanChoice choice = choice(queries.get(i), true);
        if (choice != null) {
          choice.ran();
        }
      }
    }
  }

  /**
   * Tells whether a statement of the request will run with its generic plan. Now and then, that
   * takes a few short queries. A batch is judged as the server would run its first entry.
   */
  public boolean anyRunsGeneric(Request request, LiveCatalog.View catalog) throws SQLException {
    int statements = request.first().script().commands().size();
    boolean any = false;
    for (int i = 0; i < statements; i++) {
      PlanChoice choice = checkedChoice(request, request.queries().get(i), catalog);
      any |= choice != null && choice.isGeneric();
    }
    return any;
  }

  /** Takes note of the plan that a statement is about to run with, or of a typical one. */
  public void planned(Query query, ScoredPlan plan) {
    PlanChoice choice = choices.get(query.command().text());
    if (choice != null) {
      choice.costs(plan.costWithPlanning);
    }
  }

  /** Tells whether the server will run a statement with the steps of this custom plan. */
  public boolean runsLike(Request request, Query query, ScoredPlan custom, LiveCatalog.View catalog)
      throws SQLException {
    PlanChoice choice = checkedChoice(request, query, catalog);
    if (choice == null) {
      return true;
    } else if (!choice.isGeneric()) {
      choice.costs(custom.costWithPlanning);
      return true;
    }
    // The answer holds as long as the plan does, since both rest on the same versions of its
    // tables.
    Boolean alike = custom.isLikeGeneric;
    if (alike == null) {
      Plan generic = genericFor(query, custom.plan(), choice, Explainer.PLAIN, catalog);
      alike = generic == null || !generic.generic();
      custom.isLikeGeneric = generic == null ? null : alike;
    }
    return alike;
  }

  /**
   * Returns the plan that the server will run, given the custom plan for the statement's values.
   *
   * @param explain the words of the EXPLAIN that gave that plan
   */
  Plan choose(Query query, Plan custom, String explain, LiveCatalog.View catalog)
      throws SQLException {
    PlanChoice choice = choices.get(query.command().text());
    Plan generic =
        choice != null && choice.isGeneric()
            ? genericFor(query, custom, choice, explain, catalog)
            : null;
    return generic == null ? custom : generic;
  }

  /**
   * Returns the generic plan for a statement's values, which is the custom one if both do the same,
   * or else null.
   */
  private @Nullable Plan genericFor(
      Query query, Plan custom, PlanChoice choice, String explain, LiveCatalog.View catalog)
      throws SQLException {
    if (choice.failures.isWaiting(catalog.deadline().start())) {
      return null;
    }
    try {
      GenericPlan generic = genericPlan(query, choice, explain, catalog);
      return GenericRows.of(generic.forValues(query.parameters(), custom), custom);
    } catch (NotEstimableException | PlanException e) {
      Log.DRIVER.log(Level.DEBUG, "There is no generic plan to judge, so the custom one stands", e);
      choice.failures.failed(System.nanoTime());
      return null;
    }
  }

  private @Nullable PlanChoice checkedChoice(Request request, Query query, LiveCatalog.View catalog)
      throws SQLException {
    String mode = String.valueOf(catalog.scope().settings().get("plan_cache_mode"));
    PlanChoice choice =
        choice(query, request.serverPrepared() || mode.equalsIgnoreCase("force_generic_plan"));
    if (choice != null && choice.isCheckDue(mode, catalog.deadline().start())) {
      check(query, choice, mode, catalog);
    }
    return choice;
  }

  private @Nullable PlanChoice choice(Query query, boolean create) {
    Command command = query.command();
    // Values that are only stored have no bearing on the plan.
    if (command.parameters() == command.stored() || command.kind() != Kind.QUERY) {
      return null;
    }
    PlanChoice choice = choices.get(command.text());
    if (choice == null && create && session.bindsOnServer()) {
      choice = new PlanChoice();
      choices.putImportant(command.text(), choice, CHOICE_BYTES + 2L * command.text().length());
    }
    if (choice != null) {
      choice.startExecution(query);
    }
    return choice;
  }

  private void check(Query query, PlanChoice choice, String mode, LiveCatalog.View catalog)
      throws SQLException {
    if (!choice.checked(status(query, catalog.deadline()), mode)) {
      return;
    }
    try {
      choice.setGenericCost(genericPlan(query, choice, Explainer.PLAIN, catalog).cost());
    } catch (NotEstimableException | PlanException e) {
      Log.DRIVER.log(Level.DEBUG, "The server's choice of plan can't be foreseen", e);
    }
  }

  private PlanChoice.Status status(Query query, Deadline deadline) throws SQLException {
    Probe probe = session.probe();
    String text = probe.toNative(query.command().text()).nativeSql.strip();
    List<String> rows;
    try {
      rows =
          probe.askCatalog(
              STATUS,
              List.of(Parameter.of(text), Parameter.of(query.parameters().size())),
              deadline);
    } catch (NotEstimableException e) {
      Log.fault("Prepared statements can't be listed, so only custom plans are judged", e);
      rows = List.of("auto");
    }
    PlanChoice.Mode mode = PlanChoice.Mode.valueOf(rows.get(0).toUpperCase(Locale.ROOT));
    return rows.size() == 1
        ? new PlanChoice.Status(mode, false, 0, 0, List.of())
        : new PlanChoice.Status(
            mode,
            true,
            Long.parseLong(rows.get(1)),
            Long.parseLong(rows.get(2)),
            List.copyOf(rows.subList(3, rows.size())));
  }

  private GenericPlan genericPlan(
      Query query, PlanChoice choice, String explain, LiveCatalog.View catalog)
      throws SQLException, NotEstimableException {
    String text = query.command().text();
    PlanScope scope = catalog.scope();
    BoundedCache<List<Object>, GenericPlan> known =
        scope.owner().owned(Known.class, () -> new Known(new BoundedCache<>())).plans;
    Object epoch = session.state().database().changes().planEpoch();
    List<Object> key = List.of(epoch, scope.keys().planner(), explain, text, choice.types());
    GenericPlan plan = known.get(key);
    if (plan == null
        || catalog.deadline().start() - plan.explainedAt() > catalog.maxAge()
        || !catalog.isCurrent(plan.tables())) {
      plan = GenericPlan.ask(query, choice.types(), explain, session.probe(), catalog);
      known.put(
          key, plan, CHOICE_BYTES + 2L * (text.length() + plan.json().length()), catalog.maxAge());
    }
    return plan;
  }

  /** The server adds a price for each entry of the range table, which has the joins in it too. */
  static double customCost(Plan plan) {
    return plan.root().planned().totalCost() + PLANNING_COST * (1 + relations(plan.root()));
  }

  private static int relations(PlanNode node) {
    int own =
        switch (node.operation()) {
          case NESTED_LOOP, HASH_JOIN, MERGE_JOIN, APPEND, MERGE_APPEND -> 1;
          case MODIFY_TABLE -> 0;
          default -> node.target().alias().isEmpty() ? 0 : 1;
        };
    for (PlanNode child : node.children()) {
      own += relations(child);
    }
    return own;
  }
}
