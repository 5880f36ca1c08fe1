package dev.plancast.benchmarks.baseline;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.List;

/** A plan without its shape, which is how the baselines see it. */
public final class Nodes {

  private Nodes() {}

  public static List<PlanNode> of(PlanNode root) {
    List<PlanNode> nodes = new ArrayList<>(List.of(root));
    for (int i = 0; i < nodes.size(); i++) {
      nodes.addAll(nodes.get(i).children());
    }
    return nodes;
  }

  public static boolean isScan(PlanNode node) {
    return !node.target().relation().isEmpty() && node.operation() != Operation.MODIFY_TABLE;
  }

  /** Returns a node's conditions. Those of a bitmap index scan stand again at its heap scan. */
  public static List<Predicate> terms(PlanNode node) {
    List<Predicate> terms = new ArrayList<>();
    if (node.operation() != Operation.BITMAP_INDEX_SCAN) {
      terms.addAll(node.conditions().access().conjuncts());
      terms.addAll(node.conditions().joinFilter().conjuncts());
      terms.addAll(node.conditions().filter().conjuncts());
    }
    return terms;
  }
}
