package dev.plancast.internal.estimate.skip;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A table or a partition, as far as a bound depends on it. Immutable.
 *
 * @param counts the statistics of those indexed columns that have any
 */
record StoredTable(
    String name, double rows, List<TableIndex> indexes, Map<String, ValueCounts> counts) {
  /**
   * A valid index.
   *
   * @param searchable whether it finds equal values without reading others, unlike BRIN or GIN
   * @param columns its keys, with an empty name for an expression
   * @param predicateColumns those that the WHERE of a partial index names
   */
  record TableIndex(
      String name,
      boolean unique,
      boolean searchable,
      List<String> columns,
      List<String> predicateColumns) {
    boolean isPartial() {
      return !predicateColumns.isEmpty();
    }
  }

  Optional<TableIndex> index(String indexName) {
    return indexes.stream().filter(index -> index.name.equals(indexName)).findFirst();
  }

  /** Returns the indexes that hold every row, and find equal values. */
  Stream<TableIndex> wholeIndexes() {
    return indexes.stream().filter(index -> index.searchable && !index.isPartial());
  }

  /** Finds a unique key among these columns. */
  Optional<TableIndex> keyAmong(Set<String> columns) {
    return wholeIndexes()
        .filter(index -> index.unique && columns.containsAll(index.columns))
        .findFirst();
  }
}
