package dev.plancast.internal.catalog;

import java.util.List;

/**
 * A table as it was at training. Immutable. Each partition is a table of its own, as in a plan.
 *
 * @param uniqueKeys the column lists that a whole, valid unique index covers
 * @param partitions the leaf partitions of a partitioned table, which itself has no sample
 */
public record Table(
    TableName name,
    double rows,
    List<Column> columns,
    List<List<String>> uniqueKeys,
    List<Index> indexes,
    List<TableName> partitions) {

  public Table withRows(double counted) {
    return new Table(name, counted, columns, uniqueKeys, indexes, partitions);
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

  /** An index and its leading plain columns. */
  public record Index(String name, List<String> columns) {}
}
