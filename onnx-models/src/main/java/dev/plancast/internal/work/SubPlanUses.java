package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.SubPlanNames;
import dev.plancast.internal.predicate.EvaluationTree;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * How often the expressions and CTE scans of a plan reach each sub-plan, as one pass finds out. For
 * one thread.
 */
public final class SubPlanUses {

  private final Map<String, NodeRows> initPlans = new HashMap<>();
  private final Map<String, Double> uses = new HashMap<>();

  public void declare(NodeRows initPlan) {
    SubPlanNames.of(initPlan.node()).forEach(name -> initPlans.put(name, initPlan));
  }

  /** Returns the init plan whose result an expression is. */
  @Nullable NodeRows initPlan(EvaluationTree expression) {
    return expression.kind() == EvaluationTree.Kind.SUB_PLAN
        ? initPlans.get(expression.name())
        : null;
  }

  /** Notes that an expression is evaluated so many times. */
  void evaluate(EvaluationTree subPlan, double times) {
    SubPlanNames.in(subPlan.name()).forEach(name -> uses.merge(name, times, Double::sum));
  }

  /** Notes that a scan reads this share of a CTE. Its rows are kept, so the longest read counts. */
  public void readCte(String name, double share) {
    uses.merge("CTE " + name, share, Math::max);
  }

  /** Returns the share of a CTE that is read, and forgets its name, which another may have. */
  public double takeCte(PlanNode cte) {
    return Objects.requireNonNullElse(uses.remove(cte.subplan()), 0.0);
  }

  /** Returns how often a sub-plan's result is asked for, unless the plan doesn't show where. */
  public OptionalDouble evaluations(PlanNode subPlan) {
    return SubPlanNames.of(subPlan).stream()
        .filter(uses::containsKey)
        .mapToDouble(name -> uses.getOrDefault(name, 0.0))
        .max();
  }
}
