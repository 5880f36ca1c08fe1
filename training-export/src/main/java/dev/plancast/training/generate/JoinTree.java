package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.List;

/**
 * Connected tables. Immutable.
 *
 * @param steps the joins in order, each from a table already there to a further one on its right
 */
record JoinTree(TableName root, List<Step> steps) {

  /** A join to the table at an earlier position. */
  record Step(int parent, JoinEdge edge) {}

  static JoinTree of(TableName root) {
    return new JoinTree(root, List.of());
  }

  List<TableName> tables() {
    List<TableName> tables = new ArrayList<>(List.of(root));
    steps.forEach(step -> tables.add(step.edge().right()));
    return tables;
  }

  JoinTree with(JoinEdge edge) {
    List<Step> longer = new ArrayList<>(steps);
    longer.add(new Step(tables().indexOf(edge.left()), edge));
    return new JoinTree(root, List.copyOf(longer));
  }

  JoinTree withoutLast() {
    return steps.isEmpty() ? this : new JoinTree(root, steps.subList(0, steps.size() - 1));
  }
}
