package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.GroupCounter;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.cardinality.Shape;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.Expression;
import java.util.List;

/** An aggregate, a GROUP BY or a DISTINCT. */
final class GroupRule implements NodeRule {
  /** The planner's guess at what one condition of HAVING keeps. */
  private static final double HAVING_SHARE = 1.0 / 3;

  @Override
  public NodeOutput rows(NodeInput input) {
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
    Count groups = shape == null ? null : input.sources().counts().groups(shape, keys);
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
        .from(
            shape.grouped(new Shape.Grouping(shape.columns(keys), groups, kept)),
            groups.times(kept))
        .withUnjudged(having);
  }

  @Override
  public boolean blocks(PlanNode node) {
    return node.operation() == Operation.PLAIN_AGGREGATE
        || node.operation() == Operation.HASHED_AGGREGATE;
  }

  @Override
  public double done(NodeRun run) {
    return blocks(run.node()) ? 1 : run.wanted();
  }

  @Override
  public double tested(NodeRun run, double read) {
    return run.given() / HAVING_SHARE;
  }

  @Override
  public double bytesHeld(NodeRun run) {
    return run.node().operation() == Operation.HASHED_AGGREGATE ? NodeRule.bytesOf(run.rows()) : 0;
  }

  /** A unique node prints no keys, so they are those of the sort below it. */
  private static List<Expression> keys(PlanNode node) {
    PlanNode input = node.child(Role.OUTER);
    return node.keys().isEmpty() && node.operation() != Operation.HASHED_AGGREGATE && input != null
        ? keys(input)
        : node.keys();
  }

  @Override
  public double bound(NodeBound bound) {
    double rows = bound.handle(bound.allInputs());
    return bound.node().operation() == Operation.PLAIN_AGGREGATE ? bound.loops() : rows;
  }
}
