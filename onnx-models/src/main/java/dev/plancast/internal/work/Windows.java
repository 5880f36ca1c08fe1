package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.predicate.Outline;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Works out how much of its input a window node reads. */
final class Windows {

  private static final Pattern CALL = Pattern.compile("\\) OVER ");

  /** Functions that need no row far beyond the current one, whatever their window. */
  private static final Set<String> RANKING =
      Set.of("row_number", "rank", "dense_rank", "lag", "lead", "first_value");

  /** Functions that need the size of the partition. */
  private static final Set<String> WHOLE_PARTITION = Set.of("ntile", "percent_rank", "cume_dist");

  private static final Pattern RANK_LIMIT =
      Pattern.compile("\\((?:row_number|rank)\\(\\) OVER \\S+ <=? '?(\\d{1,15})\\D*");

  private Windows() {}

  /** Returns the share of the input that is read to give a share of the rows. */
  static double done(NodeRows window, double wanted, Guesses guesses) {
    NodeRows input = window.child(PlanNode.Role.OUTER);
    if (input == null) {
      return 1;
    }
    List<String> functions = new ArrayList<>();
    gather(Outline.of(window.node().computed().output()), input.node(), functions);
    long keys = keys(window, input, Math.max(1, functions.size()));
    Matcher limit = RANK_LIMIT.matcher(window.node().computed().runCondition());
    // With partitions, the node goes on to look for the next one.
    double needed =
        limit.matches() && keys <= 1
            ? Math.min(wanted, (Double.parseDouble(limit.group(1)) + 1) / (input.rows() + 1))
            : wanted;
    if (!functions.isEmpty() && RANKING.containsAll(functions)) {
      return needed;
    }
    // A plan doesn't show the frame, or how large a partition is.
    return keys <= 0 || functions.stream().anyMatch(WHOLE_PARTITION::contains)
        ? 1
        : guesses.between(needed, 1);
  }

  /** Counts the columns of PARTITION BY and ORDER BY, which show only in the cost. */
  private static long keys(NodeRows window, NodeRows input, int functions) {
    double each = (window.cost() - input.cost()) / Math.max(1, input.node().planned().rows());
    return Math.round((each - PlannerCosts.ROW) / PlannerCosts.OPERATOR) - functions;
  }

  private static void gather(Outline step, PlanNode input, List<String> functions) {
    if (!CALL.matcher(step.text()).find() || input.computed().output().contains(step.text())) {
      return;
    }
    if (step.operands().stream().noneMatch(operand -> CALL.matcher(operand.text()).find())) {
      functions.add(step.name());
    }
    step.operands().forEach(operand -> gather(operand, input, functions));
  }
}
