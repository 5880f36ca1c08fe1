package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.Shape.Grouping;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import java.util.List;

/** Works out the rows of an aggregate, a DISTINCT or a cache of keys. */
final class GroupRule {
  /** The planner's guess at what one condition of HAVING keeps. */
  private static final double HAVING_SHARE = 1.0 / 3;

  /** Without samples, the distinct keys among some rows are taken to be this power of the rows. */
  private static final double DISTINCT_POWER = 0.75;

  private GroupRule() {}

  static NodeOutput estimate(NodeInput input, Counts counts) {
    NodeRows outer = input.outer();
    if (outer == null) {
      return input.scaled();
    }
    PlanNode node = input.node();
    int having = node.conditions().filter().conjuncts().size();
    double planned = input.plannedRows();
    if (node.operation() == Operation.PLAIN_AGGREGATE) {
      return NodeOutput.of(planned, outer.rows())
          .within(having == 0 ? 1 : 0, Math.max(1, planned))
          .withUnjudged(having);
    }
    Shape shape = outer.shape();
    List<Expression> keys = keys(node);
    Count groups = shape == null ? null : counts.groups(shape, keys);
    if (shape == null || groups == null) {
      // Groups follow their input to the extent that each has few rows.
      double sparseness = Math.min(1, planned / Math.max(1, outer.node().planned().rows()));
      double rows = planned * Math.pow(outer.ratio(), sparseness);
      return NodeOutput.of(outer.ratio() < 1 ? Math.min(rows, outer.rows()) : rows, outer.rows())
          .withUnjudged(having);
    }
    if (input.processes() > 1 || node.parallelism().partial()) {
      return NodeOutput.of(GroupCounter.occupied(groups.rows(), outer.rows()), outer.rows())
          .from(shape, null);
    }
    double kept = Math.pow(HAVING_SHARE, having);
    return NodeOutput.of(groups.rows() * kept, outer.rows())
        .from(shape.grouped(new Grouping(shape.columns(keys), groups, kept)), groups.times(kept))
        .withUnjudged(having);
  }

  /** Returns how many loops miss a memoize node's cache. */
  static double misses(PlanNode memoize, Context context, Counts counts) {
    Count keys = counts.groups(context.outer(), memoize.keys());
    return keys == null
        ? Math.pow(context.loops(), DISTINCT_POWER)
        : Math.min(context.loops(), keys.rows());
  }

  /** A unique node prints no keys, so they are those of the sort below it. */
  private static List<Expression> keys(PlanNode node) {
    if (node.keys().isEmpty() && node.operation() != Operation.HASHED_AGGREGATE) {
      for (PlanNode child : node.children()) {
        if (child.role() == PlanNode.Role.OUTER) {
          return keys(child);
        }
      }
    }
    return node.keys();
  }
}
