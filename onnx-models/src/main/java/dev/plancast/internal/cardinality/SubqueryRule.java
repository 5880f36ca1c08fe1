package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.Shape.Member;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out the rows of a scan of a subquery, a view or a CTE. A plan doesn't say what their
 * columns are, so a column is taken for the one of its name in the tables below.
 */
final class SubqueryRule {

  private SubqueryRule() {}

  static NodeOutput estimate(NodeInput input, @Nullable NodeRows source, Counts counts) {
    if (source == null) {
      return input.scaled();
    }
    String alias = input.node().target().alias();
    List<Predicate> terms = input.node().conditions().filter().conjuncts();
    Shape shape = source.shape() == null ? null : source.shape().named(alias);
    if (terms.isEmpty() && source.evidence() != null) {
      return NodeOutput.of(source.rows(), source.rows()).from(shape, source.evidence());
    }
    NodeOutput scaled = NodeOutput.of(input.plannedRows() * source.ratio(), source.rows());
    if (shape == null || terms.isEmpty()) {
      return scaled.from(shape, null);
    }
    Shape filtered = filtered(shape, alias, terms, counts);
    Count count = counts.perLoop(filtered, input.context().outer());
    if (count == null) {
      double kept = Math.min(1, scaled.rows() / Math.max(1, source.rows()));
      return scaled.from(shape.scaled(kept), null).withUnjudged(terms.size());
    }
    return NodeOutput.of(count.rows() / input.processes(), source.rows()).from(filtered, count);
  }

  /** Hands each condition down to its table, or returns null if one can't be. */
  private static @Nullable Shape filtered(
      Shape shape, String alias, List<Predicate> terms, Counts counts) {
    Shape filtered = shape;
    for (Predicate term : terms) {
      Member member = filtered.owner(Leaves.of(term), alias);
      if (member == null || member.side() != 0 || shape.grouping() != null) {
        return null;
      }
      List<Predicate> all = new ArrayList<>(member.selection().terms());
      all.add(term);
      SampleFilters.Result result =
          counts.filters().apply(member.selection().sample(), all, Double.NaN);
      if (result.unjudged() > 0) {
        return null;
      }
      filtered = filtered.selecting(member.alias(), result.selection());
    }
    return filtered;
  }
}
