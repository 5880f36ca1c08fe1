package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;

/** Guesses the time of writing rows, which no label shows because training never writes. */
final class Writes {

  /** The time to write a row to its table, or to one index. */
  private static final double MILLIS_PER_ENTRY = 0.001;

  private Writes() {}

  static double millis(Flow flow, Catalog catalog) {
    Flow input = flow.child(PlanNode.Role.OUTER);
    if (flow.node().operation() != Operation.MODIFY_TABLE || input == null) {
      return 0;
    }
    PlanNode.Target target = flow.node().target();
    int indexes =
        catalog
            .find(target.schema(), target.relation())
            .map(table -> table.indexes().size())
            .orElse(1);
    return input.rows() * (1 + indexes) * MILLIS_PER_ENTRY;
  }
}
