package dev.plancast.internal.plan;

import dev.plancast.internal.predicate.EvaluationTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a plan names its sub-plans. Up to PostgreSQL 18 they are numbered, as in {@code SubPlan 1},
 * and from 19 they are named after their kind, as in {@code InitPlan expr_1}. Up to 16, an init
 * plan is referred to by the parameters that it returns.
 */
public final class SubPlanNames {
  public static final String HASHED = "hashed ";

  private static final Pattern NAME = Pattern.compile("\\$\\d+|(Init|Sub)Plan \\w+");

  private SubPlanNames() {}

  public static boolean isCte(PlanNode subPlan) {
    return subPlan.subplan().startsWith("CTE ");
  }

  /** Returns the names by which expressions refer to a sub-plan. */
  public static List<String> of(PlanNode subPlan) {
    return isCte(subPlan) ? List.of() : in(subPlan.subplan());
  }

  /** Returns the names in a reference, such as {@code (InitPlan 1).col1}. */
  public static List<String> in(String reference) {
    List<String> names = new ArrayList<>(2);
    for (Matcher name = NAME.matcher(reference); name.find(); ) {
      names.add(name.group());
    }
    return names;
  }

  /** Describes a sub-plan whose name can't be read, or a reference to one that the plan lacks. */
  public static Optional<String> unreadable(List<PlanNode> nodes) {
    Set<String> declared = new HashSet<>();
    for (PlanNode node : nodes) {
      if (!node.subplan().isEmpty() && !isCte(node)) {
        if (node.isInput() || of(node).isEmpty()) {
          return Optional.of(node.subplan());
        }
        declared.addAll(of(node));
      }
    }
    for (PlanNode node : nodes) {
      PlanNode.Computed computed = node.computed();
      for (String text : List.of(computed.access(), computed.oneTimeFilter(), computed.filter())) {
        // Only the outline tells a reference from a string that spells one.
        for (EvaluationTree use :
            text.contains("Plan ")
                ? EvaluationTree.of(text).subPlans()
                : List.<EvaluationTree>of()) {
          if (!use.name().startsWith("$") && Collections.disjoint(declared, in(use.name()))) {
            return Optional.of(use.name());
          }
        }
      }
    }
    return Optional.empty();
  }
}
