package dev.plancast.internal.tables;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A table or a partition. Immutable.
 *
 * @param rows the most that it may have
 * @param likelyRows the best guess, or NaN where the server has no count
 * @param counts the statistics of those indexed columns that have any
 * @param columns each column's name and type, as read. Few callers need them.
 */
public record StoredTable(
    String schema,
    String name,
    double rows,
    double likelyRows,
    List<TableIndex> indexes,
    Map<String, ValueCounts> counts,
    String columns) {
  private static final int FIXED_BYTES = 300;
  private static final int INDEX_BYTES = 250;
  private static final int COMMON_VALUE_BYTES = 80;

  /**
   * A valid index.
   *
   * @param method such as {@code btree} or {@code gin}
   * @param entries as last counted, which is 0 or less if they never were
   * @param columns its keys, with an empty name for an expression
   * @param predicateColumns those that the WHERE of a partial index names
   */
  public record TableIndex(
      String name,
      boolean unique,
      String method,
      double entries,
      List<String> columns,
      List<String> predicateColumns) {
    /** Tells whether it finds equal values without reading others, unlike BRIN or GIN. */
    public boolean searchable() {
      return method.equals("btree") || method.equals("hash");
    }

    boolean isPartial() {
      return !predicateColumns.isEmpty();
    }
  }

  public Optional<TableIndex> index(String indexName) {
    return indexes.stream().filter(index -> index.name.equals(indexName)).findFirst();
  }

  /** Returns the indexes that hold every row, and find equal values. */
  public Stream<TableIndex> wholeIndexes() {
    return indexes.stream().filter(index -> index.searchable() && !index.isPartial());
  }

  /** Finds a unique key among these columns. */
  public Optional<TableIndex> keyAmong(Set<String> columns) {
    return wholeIndexes()
        .filter(index -> index.unique && columns.containsAll(index.columns))
        .findFirst();
  }

  /** Returns each column's type, which is empty where its name depends on the search path. */
  public Map<String, String> columnTypes() {
    Map<String, String> types = new LinkedHashMap<>();
    List<String> items = TableQueries.items(columns);
    for (int i = 0; i + 1 < items.size(); i += 2) {
      types.put(items.get(i), items.get(i + 1));
    }
    return types;
  }

  /** Tells whether it is PostgreSQL's own, or temporary. */
  public boolean isSystems() {
    return schema.startsWith("pg_") || schema.equals("information_schema");
  }

  StoredTable withCounts(Map<String, ValueCounts> all) {
    return new StoredTable(schema, name, rows, likelyRows, indexes, Map.copyOf(all), columns);
  }

  long bytes() {
    long values = counts.values().stream().mapToLong(column -> column.common().size() + 2L).sum();
    return FIXED_BYTES
        + columns.length()
        + (long) INDEX_BYTES * indexes.size()
        + COMMON_VALUE_BYTES * values;
  }
}
