package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.GroupCounter;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.predicate.EvaluationTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The functions of one window. Only a verbose plan shows which they are. */
final class WindowRule implements NodeRule {
  private static final Pattern CALL = Pattern.compile("\\) OVER ");

  /** Functions that need no row far beyond the current one, whatever their window. */
  private static final Set<String> RANKING =
      Set.of("row_number", "rank", "dense_rank", "lag", "lead", "first_value");

  /** Functions that need the size of the partition. */
  private static final Set<String> WHOLE_PARTITION = Set.of("ntile", "percent_rank", "cume_dist");

  /** A run condition, which ends a partition at a rank. */
  private static final Pattern RANK_LIMIT =
      Pattern.compile("\\((?:row_number|rank|dense_rank)\\(\\) OVER \\S+ <(=?) '?(\\d{1,15})\\D*");

  /** The planner's guess at the distinct values of a column of which it knows nothing. */
  private static final double UNKNOWN_PARTITIONS = 200;

  @Override
  public NodeOutput rows(NodeInput input) {
    NodeOutput all = input.node().hasFilter() ? input.scaled() : input.passed();
    NodeRows outer = input.outer();
    double ranks = ranks(input.node());
    if (outer == null || Double.isNaN(ranks)) {
      return all;
    }
    // The last key is taken to give the order, and those before it the partitions.
    int partitioning = keys(input.node(), outer.node()) - 1;
    double partitions = partitioning <= 0 ? 1 : partitions(input, outer, partitioning);
    double kept = partitions * GroupCounter.occupied(ranks, all.rows() / Math.max(1, partitions));
    return NodeOutput.of(partitions == 1 ? Math.min(ranks, all.rows()) : kept, all.read());
  }

  @Override
  public double done(NodeRun run) {
    NodeRows input = run.rows().child(Role.OUTER);
    if (input == null) {
      return 1;
    }
    List<String> functions = functions(run.node(), input.node());
    int keys = keys(run.node(), input.node());
    double ranks = ranks(run.node());
    // With partitions, the node goes on to look for the next one.
    double needed =
        run.wanted()
            * (!Double.isNaN(ranks) && keys <= 1
                ? Math.min(1, (ranks + 1) / (input.rows() + 1))
                : 1);
    if (!functions.isEmpty() && RANKING.containsAll(functions)) {
      return needed;
    }
    // A plan doesn't show the frame, or how large a partition is.
    return keys <= 0 || functions.stream().anyMatch(WHOLE_PARTITION::contains)
        ? 1
        : run.guesses().between(needed, 1);
  }

  /** Returns how many ranks of each partition the run condition keeps, or NaN if there is none. */
  private static double ranks(PlanNode window) {
    Matcher limit = RANK_LIMIT.matcher(window.computed().runCondition());
    return limit.matches()
        ? Math.max(0, Double.parseDouble(limit.group(2)) - (limit.group(1).isEmpty() ? 1 : 0))
        : Double.NaN;
  }

  private static double partitions(NodeInput input, NodeRows outer, int keys) {
    PlanNode sort = outer.node();
    while (sort != null && sort.keys().isEmpty()) {
      sort = sort.child(Role.OUTER);
    }
    Count counted =
        sort == null
            ? null
            : input
                .sources()
                .counts()
                .groups(
                    outer.shape(),
                    sort.keys().subList(0, Math.min(keys, Math.max(1, sort.keys().size() - 1))));
    return counted == null
        ? Math.max(Math.min(UNKNOWN_PARTITIONS, outer.rows()), Math.sqrt(outer.rows()))
        : counted.rows();
  }

  /** Counts the columns of PARTITION BY and ORDER BY, which show only in the cost. */
  private static int keys(PlanNode window, PlanNode input) {
    double each =
        (window.planned().totalCost() - input.planned().totalCost())
            / Math.max(1, input.planned().rows());
    double operators = Math.rint((each - PlannerCosts.ROW) / PlannerCosts.OPERATOR);
    return (int) (operators - Math.max(1, functions(window, input).size()));
  }

  private static List<String> functions(PlanNode window, PlanNode input) {
    List<String> functions = new ArrayList<>();
    gather(EvaluationTree.of(window.computed().output()), input, functions);
    return functions;
  }

  private static void gather(EvaluationTree step, PlanNode input, List<String> functions) {
    if (!CALL.matcher(step.text()).find() || input.computed().output().contains(step.text())) {
      return;
    }
    if (step.operands().stream().noneMatch(operand -> CALL.matcher(operand.text()).find())) {
      functions.add(step.name());
    }
    step.operands().forEach(operand -> gather(operand, input, functions));
  }

  @Override
  public double bound(NodeBound bound) {
    return bound.handle(bound.allInputs());
  }
}
