package dev.plancast.internal.catalog;

import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * A table as it was at training. Immutable. Each partition is a table of its own, as in a plan.
 *
 * @param uniqueKeys the column lists that a whole, valid unique index covers
 * @param partitions the leaf partitions of a partitioned table
 */
public record Table(
    TableName name,
    double rows,
    List<Column> columns,
    List<List<String>> uniqueKeys,
    List<Index> indexes,
    List<TableName> partitions,
    Storage storage) {

  public Table(
      TableName name,
      double rows,
      List<Column> columns,
      List<List<String>> uniqueKeys,
      List<Index> indexes,
      List<TableName> partitions) {
    this(name, rows, columns, uniqueKeys, indexes, partitions, Storage.UNKNOWN);
  }

  /** Tells whether these columns include all of a unique key. */
  public boolean isUnique(Collection<String> names) {
    for (List<String> key : uniqueKeys) {
      if (names.containsAll(key)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether an index starts with this column. */
  public boolean isIndexed(String column) {
    return indexes.stream().anyMatch(index -> index.columns().indexOf(column) == 0);
  }

  /**
   * How a table is stored.
   *
   * @param toastBytes the size of the values that are stored out of line
   * @param widths each analyzed column's mean bytes, once decompressed
   * @param partitionKey the plain columns by which the table is partitioned, at any level
   */
  public record Storage(
      double bytes, double toastBytes, Map<String, Integer> widths, List<String> partitionKey) {
    public static final Storage UNKNOWN = new Storage(0, 0, Map.of(), List.of());
  }

  public Table withRows(double counted) {
    return new Table(name, counted, columns, uniqueKeys, indexes, partitions, storage);
  }

  /** How a column's values compare. */
  public enum Kind {
    NUMBER,
    /** Dates and timestamps. */
    TIME,
    TEXT,
    BOOLEAN,
    /** Comparable for equality by their text alone, such as uuids and enums. */
    LABEL,
    OTHER
  }

  /**
   * A column.
   *
   * @param type as {@code format_type} prints it, with a domain's base type in its place
   * @param withheld whether the user asked that no model hold any of its values
   */
  public record Column(String name, String type, Kind kind, boolean withheld) {

    public Column(String name, String type, Kind kind) {
      this(name, type, kind, false);
    }
  }

  /**
   * An index and its leading plain columns.
   *
   * @param descending those of the columns that it sorts downwards
   */
  public record Index(String name, List<String> columns, List<String> descending) {
    public Index(String name, List<String> columns) {
      this(name, columns, List.of());
    }
  }
}
