package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Works out how often a sub-plan runs. */
final class SubPlans {

  /** Where samples can't tell, a filter is taken to test this many rows for each that passes. */
  private static final double TESTED_PER_ROW = 2;

  /**
   * An owner that costs less than this share of a sub-plan's run for each row runs it only once.
   */
  private static final double HASHED_COST_SHARE = 0.25;

  private SubPlans() {}

  /** A sub-plan runs once if it is hashed, and otherwise for each row that reaches it. */
  static Context context(NodeRows owner, PlanNode subPlan, Context context) {
    PlanNode.Conditions conditions = owner.node().conditions();
    for (Predicate condition : List.of(conditions.filter(), conditions.joinFilter())) {
      for (Expression leaf : Leaves.of(condition)) {
        if (leaf instanceof Expression.Unknown unknown
            && mentions(unknown.text(), subPlan.subplan())) {
          MatchingRows selection = owner.selection();
          double tested =
              selection == null
                  ? owner.rows() * TESTED_PER_ROW
                  : Math.min(owner.read(), selection.rows());
          return mentions(unknown.text(), "hashed " + subPlan.subplan())
              ? Context.TOP
              : context.forEach(Math.max(owner.rows(), tested), owner);
        }
      }
    }
    // A plain plan doesn't print the select list, so only the cost shows what is hashed there.
    double ifRepeated = owner.node().planned().rows() * subPlan.planned().totalCost();
    boolean hashed =
        owner.node().planned().totalCost() < ifRepeated * HASHED_COST_SHARE
            && !isCorrelated(subPlan);
    return hashed ? Context.TOP : context.forEach(owner.rows(), owner);
  }

  /** An init plan runs once, unless it depends on the row for which its owner runs. */
  static Context initContext(PlanNode initPlan, Context context) {
    return context.loops() > 1 && isCorrelated(initPlan) ? context : Context.TOP;
  }

  private static boolean mentions(String text, String name) {
    return text.endsWith(name) || text.contains(name + ")") || text.contains(name + " ");
  }

  private static boolean isCorrelated(PlanNode plan) {
    Set<String> own = new HashSet<>(Set.of(""));
    Set<String> named = new HashSet<>();
    collect(plan, own, named);
    return !own.containsAll(named);
  }

  private static void collect(PlanNode node, Set<String> own, Set<String> named) {
    own.add(node.target().alias());
    for (Predicate condition : List.of(node.conditions().access(), node.conditions().filter())) {
      for (Expression leaf : Leaves.of(condition)) {
        if (leaf instanceof Expression.Column column) {
          named.add(column.alias());
        }
      }
    }
    node.children().forEach(child -> collect(child, own, named));
  }
}
