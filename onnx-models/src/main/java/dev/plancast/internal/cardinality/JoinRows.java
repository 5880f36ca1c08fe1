package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.LogicalPlan.Equality;
import dev.plancast.internal.cardinality.LogicalPlan.JoinType;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Predicate.Comparison;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the rows of a join. */
public final class JoinRows {
  /** The share of pairs that two columns being unequal is taken to keep. */
  private static final double NOT_EQUAL_SHARE = 0.9;

  /** The share of pairs that one column being below another is taken to keep. */
  private static final double ORDERED_SHARE = 0.4;

  private final LogicalPlan outer;
  private final LogicalPlan inner;
  private final List<Equality> equalities = new ArrayList<>();
  private double selectivity = 1;
  private int unjudged;
  private boolean opaque;

  private JoinRows(PlanNode join, LogicalPlan outer, LogicalPlan inner) {
    this.outer = outer;
    this.inner = inner;
    terms(join).forEach(this::add);
  }

  public static NodeOutput estimate(NodeInput input) {
    Counts counts = input.sources().counts();
    NodeRows outer = input.outer();
    NodeRows inner = input.inner();
    if (outer == null || inner == null) {
      return input.scaled();
    }
    NodeOutput scaled = NodeOutput.of(fromPlanner(input, outer, inner), outer.rows());
    LogicalPlan outerShape = outer.shape();
    LogicalPlan innerShape = inner.shape();
    if (outerShape == null || innerShape == null) {
      return withOneShape(
          input, scaled, outerShape == null ? inner : outer, outerShape == null ? outer : inner);
    }
    return new JoinRows(input.node(), outerShape, innerShape).count(input, scaled, counts);
  }

  /**
   * Counts a join whose other side is an unnested list, or only repeats the side that has a shape.
   */
  private static NodeOutput withOneShape(
      NodeInput input, NodeOutput scaled, NodeRows shaped, NodeRows other) {
    LogicalPlan shape = shaped.shape();
    List<Predicate> terms = terms(input.node());
    boolean matchesOnly =
        input.node().join() == Join.INNER
            || (input.node().join() == Join.SEMI && shaped.node().role() == Role.OUTER);
    if (shape == null || !shape.isClosed() || terms.size() > 1 || !matchesOnly) {
      return scaled;
    }
    Counts counts = input.sources().counts();
    Predicate.Quantified list =
        !terms.isEmpty() && terms.get(0) instanceof Comparison equal
            ? input.sources().functions().asList(equal)
            : null;
    if (list != null) {
      LogicalPlan filtered = counts.filtered(shape, "", List.of(list));
      shape =
          filtered == null
              ? null
              : filtered.scaled(other.rows() * other.processes() / list.values().size());
    } else {
      boolean repeats = terms.isEmpty() && shaped.node().role() == Role.INNER;
      shape = repeats ? shape.scaled(other.rows() * other.processes()) : null;
    }
    Count count = counts.perLoop(shape, null);
    return count == null
        ? scaled
        : NodeOutput.of(count.rows() / input.processes(), scaled.read())
            .from(shape, other.uncertainty() == 0 ? count : null);
  }

  private static List<Predicate> terms(PlanNode join) {
    List<Predicate> terms = new ArrayList<>(join.conditions().access().conjuncts());
    terms.addAll(join.conditions().joinFilter().conjuncts());
    terms.addAll(join.conditions().filter().conjuncts());
    return terms;
  }

  /** Moves the planner's figure as far as those of the inputs have moved. */
  private static double fromPlanner(NodeInput input, NodeRows outer, NodeRows inner) {
    PlanNode node = input.node();
    // The planner rounds an inner side's rows up to one, so only a count of them can be multiplied.
    if (node.operation() == Operation.NESTED_LOOP
        && node.join() == Join.INNER
        && (inner.evidence() != null || inner.rows() > inner.node().planned().rows())
        && terms(node).isEmpty()) {
      return outer.rows() * inner.rows();
    }
    double ratio =
        switch (node.join()) {
          case SEMI, ANTI -> outer.ratio();
          case RIGHT_SEMI, RIGHT_ANTI -> inner.ratio();
          default -> outer.ratio() * inner.ratio();
        };
    double preserved =
        switch (node.join()) {
          case LEFT -> outer.rows();
          case RIGHT -> inner.rows() * inner.processes() / input.processes();
          case FULL -> Math.max(outer.rows(), inner.rows());
          default -> 0;
        };
    boolean filtered = !node.conditions().filter().conjuncts().isEmpty();
    return Math.max(input.plannedRows() * ratio, filtered ? 0 : preserved);
  }

  private NodeOutput count(NodeInput input, NodeOutput scaled, Counts counts) {
    PlanNode.Join join = input.node().join();
    LogicalPlan shape = shape(join);
    Count count = counts.perLoop(shape, input.context().outer());
    if (join == PlanNode.Join.FULL) {
      Count unmatched = counts.perLoop(shape(PlanNode.Join.RIGHT_ANTI), input.context().outer());
      count = count == null || unmatched == null ? null : count.plus(unmatched);
      shape = null;
    }
    double fromPlanner = scaled.rows() * input.processes();
    if (count == null) {
      return scaled.from(shape, null).withUnjudged(unjudged);
    }
    if (shape != null && opaque && count.rows() > fromPlanner) {
      return scaled.from(shape.scaled(fromPlanner / count.rows()), null).withUnjudged(unjudged);
    }
    return NodeOutput.of(count.rows() / input.processes(), scaled.read())
        .from(shape, count)
        .withUnjudged(unjudged);
  }

  private void add(Predicate term) {
    Column left = term instanceof Comparison both ? Leaves.key(both.left()) : null;
    Column right = term instanceof Comparison both ? Leaves.key(both.right()) : null;
    if (!(term instanceof Comparison comparison) || left == null || right == null) {
      unjudged++;
      opaque = true;
    } else if (comparison.operator() != Operator.EQUAL) {
      unjudged++;
      selectivity *= comparison.operator() == Operator.NOT_EQUAL ? NOT_EQUAL_SHARE : ORDERED_SHARE;
    } else if (isSampled(left) && isSampled(right)) {
      equalities.add(new Equality(left, right));
    } else {
      unjudged++;
      opaque = true;
    }
  }

  /** Returns a join's shape, which for a full join is that of its left half. */
  private @Nullable LogicalPlan shape(PlanNode.Join join) {
    LogicalPlan joined =
        switch (join) {
          case INNER -> outer.join(inner, JoinType.INNER, equalities);
          case LEFT, FULL -> preserve(outer, inner, JoinType.LEFT);
          case RIGHT -> preserve(inner, outer, JoinType.LEFT);
          case SEMI -> preserve(outer, inner, JoinType.SEMI);
          case RIGHT_SEMI -> preserve(inner, outer, JoinType.SEMI);
          case ANTI -> preserve(outer, inner, JoinType.ANTI);
          case RIGHT_ANTI -> preserve(inner, outer, JoinType.ANTI);
        };
    return joined == null ? null : joined.scaled(selectivity);
  }

  /** Samples can't tell which rows a condition that they don't judge leaves without a partner. */
  private @Nullable LogicalPlan preserve(LogicalPlan kept, LogicalPlan other, JoinType joinType) {
    boolean judged = unjudged == 0 && (other.scale() == 1 || joinType != JoinType.ANTI);
    return judged ? kept.join(other, joinType, equalities) : null;
  }

  private boolean isSampled(Column column) {
    return outer.isSampled(outer.resolve(column)) || inner.isSampled(inner.resolve(column));
  }
}
