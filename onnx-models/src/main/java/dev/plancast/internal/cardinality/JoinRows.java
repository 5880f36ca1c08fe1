package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.Shape.Equality;
import dev.plancast.internal.cardinality.Shape.Presence;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Predicate.Comparison;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the rows of a join. */
final class JoinRows {

  private final Flow flow;
  private final List<Equality> equalities = new ArrayList<>();
  private double selectivity = 1;
  private boolean opaque;

  private JoinRows(Flow flow) {
    this.flow = flow;
  }

  static void estimate(Flow flow, Flow outer, Flow inner, Site site, Counts counts) {
    PlanNode node = flow.node;
    flow.rows *=
        switch (node.join()) {
          case SEMI, ANTI -> outer.ratio();
          case RIGHT_SEMI, RIGHT_ANTI -> inner.ratio();
          default -> outer.ratio() * inner.ratio();
        };
    if (node.conditions().filter().conjuncts().isEmpty()) {
      flow.rows = Math.max(flow.rows, preserved(flow, outer, inner));
    }
    if (outer.shape == null || inner.shape == null) {
      return;
    }
    JoinRows join = new JoinRows(flow);
    join.add(node.conditions().access(), outer.shape, inner.shape);
    join.add(node.conditions().joinFilter(), outer.shape, inner.shape);
    join.add(node.conditions().filter(), outer.shape, inner.shape);
    join.count(join.shape(outer.shape, inner.shape), site, counts);
  }

  /** Returns the rows that an outer join keeps whether or not they have a partner. */
  private static double preserved(Flow flow, Flow outer, Flow inner) {
    return switch (flow.node.join()) {
      case LEFT -> outer.rows;
      case RIGHT -> inner.rows * inner.processes / flow.processes;
      case FULL -> Math.max(outer.rows, inner.rows);
      default -> 0;
    };
  }

  private void count(@Nullable Shape shape, Site site, Counts counts) {
    Count count = counts.perLoop(shape, site.outer());
    double fromPlanner = flow.rows * flow.processes;
    flow.shape = shape;
    if (shape == null || count == null) {
      return;
    }
    if (opaque && count.rows() > fromPlanner) {
      flow.shape = shape.scaled(fromPlanner / count.rows());
    } else {
      flow.rows = count.rows() / flow.processes;
      flow.evidence = count;
    }
  }

  private void add(Predicate condition, Shape outer, Shape inner) {
    for (Predicate term : condition.conjuncts()) {
      Column left = term instanceof Comparison both ? Leaves.key(both.left()) : null;
      Column right = term instanceof Comparison both ? Leaves.key(both.right()) : null;
      if (!(term instanceof Comparison comparison) || left == null || right == null) {
        flow.unjudged++;
        opaque = true;
      } else if (comparison.operator() != Operator.EQUAL) {
        flow.unjudged++;
        selectivity *= comparison.operator() == Operator.NOT_EQUAL ? 0.9 : 0.4;
      } else if (isSampled(left, outer, inner) && isSampled(right, outer, inner)) {
        equalities.add(new Equality(left, right));
      } else {
        flow.unjudged++;
        opaque = true;
      }
    }
  }

  private @Nullable Shape shape(Shape outer, Shape inner) {
    Shape joined =
        switch (flow.node.join()) {
          case INNER -> outer.join(inner, Presence.EACH, equalities);
          case LEFT -> preserve(outer, inner, Presence.OPTIONAL);
          case RIGHT -> preserve(inner, outer, Presence.OPTIONAL);
          case SEMI -> preserve(outer, inner, Presence.ANY);
          case RIGHT_SEMI -> preserve(inner, outer, Presence.ANY);
          case ANTI -> preserve(outer, inner, Presence.NONE);
          case RIGHT_ANTI -> preserve(inner, outer, Presence.NONE);
          case FULL -> null;
        };
    return joined == null ? null : joined.scaled(selectivity);
  }

  /** Samples can't tell which rows a condition that they don't judge leaves without a partner. */
  private @Nullable Shape preserve(Shape kept, Shape other, Presence presence) {
    boolean judged = flow.unjudged == 0 && (other.scale() == 1 || presence != Presence.NONE);
    return judged ? kept.join(other, presence, equalities) : null;
  }

  private static boolean isSampled(Column column, Shape outer, Shape inner) {
    return outer.isSampled(column) || inner.isSampled(column);
  }
}
