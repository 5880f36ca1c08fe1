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
record JoinedTables(TableName root, List<Step> steps) {

  /** A join to the table at an earlier position. */
  record Step(int parent, JoinEdge edge) {}

  static JoinedTables of(TableName root) {
    return new JoinedTables(root, List.of());
  }

  List<TableName> tables() {
    List<TableName> tables = new ArrayList<>(List.of(root));
    steps.forEach(step -> tables.add(step.edge().right()));
    return tables;
  }

  JoinedTables with(JoinEdge edge) {
    return with(new Step(tables().indexOf(edge.left()), edge));
  }

  private JoinedTables with(Step step) {
    List<Step> longer = new ArrayList<>(steps);
    longer.add(step);
    return new JoinedTables(root, List.copyOf(longer));
  }

  /** Returns the same joins, starting from one of the tables. */
  JoinedTables from(TableName first) {
    if (first.equals(root)) {
      return this;
    }
    JoinedTables turned = of(first);
    List<Integer> positions = new ArrayList<>(List.of(tables().indexOf(first)));
    for (int next = 0; next < positions.size(); next++) {
      int position = positions.get(next);
      for (int child = 1; child <= steps.size(); child++) {
        Step step = steps.get(child - 1);
        int other = step.parent() == position ? child : child == position ? step.parent() : -1;
        if (other >= 0 && !positions.contains(other)) {
          positions.add(other);
          turned =
              turned.with(new Step(next, other == child ? step.edge() : step.edge().reversed()));
        }
      }
    }
    return turned;
  }

  JoinedTables withoutLast() {
    return steps.isEmpty() ? this : new JoinedTables(root, steps.subList(0, steps.size() - 1));
  }
}
