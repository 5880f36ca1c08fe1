package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.SubPlanNames;
import dev.plancast.internal.predicate.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The init plans and CTEs of one plan whose rows have been worked out so far. For one thread. */
public final class SubPlanResults {
  private final Map<String, NodeRows> byName = new HashMap<>();

  public void add(NodeRows initPlan) {
    byName.put(initPlan.node().subplan(), initPlan);
    SubPlanNames.of(initPlan.node()).forEach(name -> byName.put(name, initPlan));
  }

  public @Nullable NodeRows cte(String name) {
    return byName.get("CTE " + name);
  }

  /** Returns the init plan whose result an expression is. */
  @Nullable NodeRows resultOf(Expression value) {
    if (value instanceof Expression.Cast cast) {
      return resultOf(cast.operand());
    }
    List<String> names =
        value instanceof Expression.Unknown unknown ? SubPlanNames.in(unknown.text()) : List.of();
    return names.size() == 1 ? byName.get(names.get(0)) : null;
  }
}
