package dev.plancast.internal.explain;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.ValueText;
import dev.plancast.internal.tables.LiveCatalog;
import dev.plancast.internal.tables.Tables;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The text of a prepared statement's generic plan, with a placeholder for each value. Immutable.
 *
 * @param cost what the server compares with that of its custom plans
 * @param prunes whether the server leaves out partitions as it runs, all of which the text has
 * @param types those of the statement's parameters
 */
record GenericPlan(
    String json,
    double cost,
    boolean prunes,
    List<String> types,
    long explainedAt,
    Tables.Versions tables) {
  /**
   * Before PostgreSQL 17, a plan prints the results of its initplans as $0, $1 and so on. So many
   * unused parameters come before the statement's own, to tell those apart.
   */
  private static final int UNUSED = 100;

  private static final Pattern PLACEHOLDER = Pattern.compile("\\(\\$(\\d{3,5})\\)::|\\$(\\d{3,5})");

  /**
   * It prepares a statement of its own, since explaining the application's would count towards the
   * server's choice of plan. No rollback undoes a PREPARE, so the block removes it whatever
   * happens. Null values prune every partition, so such a plan is made again without pruning.
   */
  private static final String BLOCK =
      """
      DECLARE plan text;
      BEGIN
        SET LOCAL plan_cache_mode = force_generic_plan;
        FOR attempt IN 1 .. 2 LOOP
          EXECUTE %s;
          EXECUTE %s INTO plan;
          IF attempt = 1 THEN
            %s
          END IF;
          %s
          DEALLOCATE plancast_generic;
          EXIT WHEN plan !~ '"Subplans Removed": [1-9]';
          SET LOCAL enable_partition_pruning = off;
        END LOOP;
      EXCEPTION WHEN OTHERS OR query_canceled THEN
        IF EXISTS (SELECT FROM pg_catalog.pg_prepared_statements WHERE name = 'plancast_generic') THEN
          DEALLOCATE plancast_generic;
        END IF;
        RAISE;
      END""";

  /** The types, one a line. */
  private static final String TYPES =
      """
      (SELECT pg_catalog.string_agg(pg_catalog.format_type(t, -1), chr(10) ORDER BY n)
       FROM pg_catalog.pg_prepared_statements, pg_catalog.unnest(parameter_types) WITH ORDINALITY u (t, n)
       WHERE name = 'plancast_generic')""";

  /**
   * Asks the server, which runs nothing and leaves the application's own statement alone. It sends
   * no value. A generic plan locks every partition, so this gives up where another session has
   * locked one.
   *
   * @param types the parameters' types as the server names them, or none to have them inferred
   */
  static GenericPlan ask(
      Query query, List<String> types, String explain, Probe probe, LiveCatalog.View catalog)
      throws SQLException, NotEstimableException {
    String shifted = probe.toNative("? ".repeat(UNUSED) + query.command().text()).nativeSql;
    String lastUnused = "$" + UNUSED;
    List<String> declared = new ArrayList<>(Collections.nCopies(UNUSED, "bool"));
    declared.addAll(types);
    String prepare =
        "PREPARE plancast_generic("
            + String.join(",", declared)
            + ") AS"
            + shifted.substring(shifted.indexOf(lastUnused) + lastUnused.length());
    String nulls =
        String.join(",", Collections.nCopies(UNUSED + query.parameters().size(), "NULL"));
    Tables tables = catalog.find(query.command().tables(), false);
    List<String> answer =
        probe.askBlock(
            BLOCK.formatted(
                Quotes.literal(prepare),
                Quotes.literal(explain + "EXECUTE plancast_generic(" + nulls + ")"),
                Probe.answerWith(TYPES),
                Probe.answerWith("plan")),
            catalog.deadline());
    if (answer.size() < 2) {
      throw new NotEstimableException("the server's messages didn't arrive");
    }
    return new GenericPlan(
        answer.get(answer.size() - 1),
        PlanParser.parse(answer.get(1)).root().planned().totalCost(),
        answer.size() > 2,
        answer.get(0).lines().skip(UNUSED).toList(),
        System.nanoTime(),
        tables.versions());
  }

  /**
   * Returns the plan with a statement's values written in, and only the partitions of its custom
   * plan.
   */
  Plan forValues(List<Parameter> values, Plan custom) {
    Plan plan = PlanParser.parse(withValues(values));
    if (!prunes) {
      return plan;
    }
    Set<String> relations =
        custom.nodes().stream().map(node -> node.target().relation()).collect(Collectors.toSet());
    return plan.withRoot(pruned(plan.root(), relations));
  }

  private static PlanNode pruned(PlanNode node, Set<String> relations) {
    boolean appends =
        node.operation() == Operation.APPEND || node.operation() == Operation.MERGE_APPEND;
    List<PlanNode> kept = new ArrayList<>();
    double saved = 0;
    double rows = 0;
    for (PlanNode child : node.children()) {
      saved += child.planned().totalCost();
      if (!appends
          || child.role() != PlanNode.Role.OUTER
          || child.anyMatch(
              below ->
                  !below.target().relation().isEmpty()
                      && relations.contains(below.target().relation()))) {
        PlanNode left = pruned(child, relations);
        kept.add(left);
        saved -= left.planned().totalCost();
        rows += left.planned().rows();
      }
    }
    if (appends && kept.size() == 1 && node.role() == PlanNode.Role.OUTER) {
      return kept.get(0);
    }
    PlanNode.Planned old = node.planned();
    double total = Math.max(0, old.totalCost() - saved);
    return node.with(
        new PlanNode.Planned(
            Math.min(old.startupCost(), total), total, appends ? rows : old.rows(), old.width()),
        kept);
  }

  private String withValues(List<Parameter> values) {
    return PLACEHOLDER
        .matcher(json)
        .replaceAll(
            found -> {
              boolean cast = found.group(1) != null;
              int index = Integer.parseInt(found.group(cast ? 1 : 2)) - UNUSED - 1;
              String literal =
                  index >= 0 && index < Math.min(values.size(), types.size())
                      ? literal(values.get(index))
                      : null;
              return Matcher.quoteReplacement(
                  literal == null
                      ? found.group()
                      : literal + "::" + (cast ? "" : PlanText.inJson(types.get(index))));
            });
  }

  private static @Nullable String literal(Parameter value) {
    String text = ValueText.of(value);
    if (text == null) {
      return ValueText.isNull(value) ? "NULL" : null;
    }
    return PlanText.literal(text);
  }
}
