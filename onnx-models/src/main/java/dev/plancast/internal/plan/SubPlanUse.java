package dev.plancast.internal.plan;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How the executor runs a sub-plan for the node that owns it. */
public enum SubPlanUse {
  /** Once, into a hash table. */
  HASHED,
  /** For each row that reaches it. */
  PER_ROW,
  /** Never: PostgreSQL 13 shows both forms of an EXISTS, and runs the other. */
  UNUSED;

  /** An owner that costs less than this share of a run for each row runs a sub-plan only once. */
  private static final double HASHED_COST_SHARE = 0.25;

  private static final Pattern ALTERNATIVES =
      Pattern.compile("alternatives: (SubPlan \\d+) or hashed (SubPlan \\d+)");

  public static SubPlanUse of(PlanNode owner, PlanNode subPlan) {
    PlanNode.Computed computed = owner.computed();
    String shown = String.join(" ", computed.access(), computed.filter(), computed.output());
    for (Matcher both = ALTERNATIVES.matcher(shown); both.find(); ) {
      boolean isHashed = subPlan.subplan().equals(both.group(2));
      if (isHashed || subPlan.subplan().equals(both.group(1))) {
        boolean hashes =
            owner.planned().rows() * costOf(owner, both.group(1)) > costOf(owner, both.group(2));
        return hashes != isHashed ? UNUSED : hashes ? HASHED : PER_ROW;
      }
    }
    if (mentions(shown, subPlan.subplan())) {
      return mentions(shown, SubPlanNames.HASHED + subPlan.subplan()) ? HASHED : PER_ROW;
    }
    // A plain plan doesn't print the select list, so only the cost shows what is hashed there.
    double ifRepeated = owner.planned().rows() * subPlan.planned().totalCost();
    return owner.planned().totalCost() < ifRepeated * HASHED_COST_SHARE && !isCorrelated(subPlan)
        ? HASHED
        : PER_ROW;
  }

  /** Tells whether a node's filter refers to one of its sub-plans. */
  public static boolean isInFilter(PlanNode owner, PlanNode subPlan) {
    return mentions(owner.computed().filter(), subPlan.subplan());
  }

  /** Tells whether a sub-plan's conditions name a table outside it. */
  public static boolean isCorrelated(PlanNode subPlan) {
    Set<String> own = new HashSet<>(Set.of(""));
    Set<String> named = new HashSet<>();
    collect(subPlan, own, named);
    return !own.containsAll(named);
  }

  /** Returns the cost of one run, which for an EXISTS ends at its first row. */
  public static double runCost(PlanNode subPlan) {
    PlanNode.Planned planned = subPlan.planned();
    double share = planned.width() == 0 ? 1 / Math.max(1, planned.rows()) : 1;
    return planned.startupCost() + share * (planned.totalCost() - planned.startupCost());
  }

  private static double costOf(PlanNode owner, String name) {
    return owner.children().stream()
        .filter(child -> child.subplan().equals(name))
        .mapToDouble(SubPlanUse::runCost)
        .sum();
  }

  private static boolean mentions(String text, String name) {
    return text.contains(name + ")");
  }

  private static void collect(PlanNode node, Set<String> own, Set<String> named) {
    own.add(node.target().alias());
    for (Predicate condition : List.of(node.conditions().access(), node.conditions().filter())) {
      for (Expression part : Trees.nodes(condition)) {
        if (part instanceof Expression.Column column) {
          named.add(column.alias());
        }
      }
    }
    node.children().forEach(child -> collect(child, own, named));
  }
}
