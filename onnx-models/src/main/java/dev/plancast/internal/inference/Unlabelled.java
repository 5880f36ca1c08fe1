package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;

/** Prices the work that no label shows, because training never writes and stops long queries. */
final class Unlabelled {

  /** The time to write a row to its table, or to one index. */
  private static final double MILLIS_PER_ENTRY = 0.001;

  /** Few labels have a node that handles more rows than this. */
  private static final double MANY_ROWS = 1e7;

  /** The executor passes a row on in no less. */
  private static final double LEAST_MILLIS_PER_ROW = 1e-5;

  private Unlabelled() {}

  /** Returns a node's time, given what the network made of it. */
  static double millis(Flow flow, double learned, Catalog catalog) {
    double rows = flow.loops() * flow.demand() * Math.max(flow.read(), flow.rows());
    double least = rows > MANY_ROWS ? rows * LEAST_MILLIS_PER_ROW : 0;
    return Math.max(learned, least) + writing(flow, catalog);
  }

  private static double writing(Flow flow, Catalog catalog) {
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
