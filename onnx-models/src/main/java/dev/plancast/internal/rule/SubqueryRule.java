package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.Counts;
import dev.plancast.internal.cardinality.LogicalPlan;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A scan of a subquery or a view. A plan doesn't say what its columns are, so a column is taken for
 * the one of its name in the tables below.
 */
class SubqueryRule implements NodeRule {
  /** Returns the node whose rows are scanned. */
  @Nullable NodeRows source(NodeInput input) {
    return input.outer();
  }

  @Override
  public NodeOutput rows(NodeInput input) {
    NodeRows source = source(input);
    if (source == null) {
      return input.scaled();
    }
    String alias = input.node().target().alias();
    List<Predicate> terms = input.node().conditions().filter().conjuncts();
    LogicalPlan shape = source.shape() == null ? null : source.shape().named(alias);
    if (terms.isEmpty() && source.evidence() != null) {
      return NodeOutput.of(source.rows(), source.rows()).from(shape, source.evidence());
    }
    NodeOutput scaled = NodeOutput.of(input.plannedRows() * source.ratio(), source.rows());
    if (shape == null || terms.isEmpty()) {
      return scaled.from(shape, null);
    }
    Counts counts = input.sources().counts();
    LogicalPlan filtered = counts.filtered(shape, alias, terms);
    Count count = counts.perLoop(filtered, input.context().outer());
    if (count == null) {
      double kept = Math.min(1, scaled.rows() / Math.max(1, source.rows()));
      return scaled.from(shape.scaled(kept), null).withUnjudged(terms.size());
    }
    return NodeOutput.of(count.rows() / input.processes(), source.rows()).from(filtered, count);
  }

  @Override
  public double bound(NodeBound bound) {
    return bound.handle(bound.streamedInputs());
  }
}
