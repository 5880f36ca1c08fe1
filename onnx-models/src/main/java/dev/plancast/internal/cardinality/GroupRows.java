package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.Shape.Grouping;
import dev.plancast.internal.cardinality.Shape.Member;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the rows of an aggregate, a DISTINCT or a cache of keys. */
final class GroupRows {

  /** The planner's guess at what one condition of HAVING keeps. */
  private static final double HAVING = 1.0 / 3;

  private GroupRows() {}

  static void estimate(Flow flow, Flow input, Counts counts) {
    PlanNode node = flow.node;
    flow.unjudged = node.conditions().filter().conjuncts().size();
    if (node.operation() == Operation.PLAIN_AGGREGATE) {
      flow.floor = flow.unjudged == 0 ? 1 : 0;
      flow.ceiling = Math.max(1, flow.rows);
      return;
    }
    Shape shape = input.shape;
    List<Column> keys = columns(keys(flow), shape);
    Count groups = shape == null || shape.grouping() != null ? null : counts.groups(shape, keys);
    if (shape == null || groups == null) {
      // Groups follow their input to the extent that each has few rows.
      double sparseness = Math.min(1, flow.rows / Math.max(1, input.node.planned().rows()));
      flow.rows *= Math.pow(input.ratio(), sparseness);
      flow.rows = input.ratio() < 1 ? Math.min(flow.rows, input.rows) : flow.rows;
    } else if (flow.processes > 1) {
      flow.rows = ShapeCounter.occupied(groups.rows(), input.rows);
      flow.shape = shape;
    } else {
      double kept = Math.pow(HAVING, flow.unjudged);
      flow.evidence = groups.times(kept);
      flow.rows = flow.evidence.rows();
      flow.shape = shape.grouped(new Grouping(keys, groups, kept));
    }
  }

  /** Returns how many loops miss a memoize node's cache. */
  static double misses(PlanNode memoize, Site site, Counts counts) {
    Shape outer = site.outer();
    Count keys =
        outer == null || outer.grouping() != null
            ? null
            : counts.groups(outer, columns(memoize.keys(), outer));
    return keys == null ? Math.pow(site.loops(), 0.75) : Math.min(site.loops(), keys.rows());
  }

  /** A unique node prints no keys, so they are those of the sort below it. */
  private static List<Expression> keys(Flow flow) {
    Flow input = flow.child(PlanNode.Role.OUTER);
    return flow.node.keys().isEmpty()
            && input != null
            && flow.node.operation() != Operation.HASHED_AGGREGATE
        ? keys(input)
        : flow.node.keys();
  }

  /** Returns the keys as columns with their aliases, or none unless all are columns. */
  private static List<Column> columns(List<Expression> keys, @Nullable Shape shape) {
    List<Column> columns = new ArrayList<>();
    for (Expression key : keys) {
      if (shape == null || !(key instanceof Column column)) {
        return List.of();
      }
      Member only = shape.members().get(0);
      columns.add(column.alias().isEmpty() ? new Column(only.alias(), column.name()) : column);
    }
    return columns;
  }
}
