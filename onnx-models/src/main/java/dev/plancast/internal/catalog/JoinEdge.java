package dev.plancast.internal.catalog;

import java.util.List;

/** A way to join two tables: their columns are equal pair by pair. Immutable. */
public record JoinEdge(
    TableName left, List<String> leftColumns, TableName right, List<String> rightColumns) {

  public JoinEdge reversed() {
    return new JoinEdge(right, rightColumns, left, leftColumns);
  }
}
