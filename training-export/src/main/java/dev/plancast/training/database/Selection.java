package dev.plancast.training.database;

import dev.plancast.internal.catalog.TableName;
import java.util.List;

/**
 * The part of a database that a model may know. What a pattern says of a table holds for its
 * partitions and heirs. Immutable.
 */
public final class Selection {

  public static final Selection ALL = of(List.of(), List.of(), List.of());

  final List<NamePattern> tables;
  final List<NamePattern> excludedTables;
  final List<NamePattern> excludedColumns;

  private Selection(
      List<String> tables, List<String> excludedTables, List<String> excludedColumns) {
    this.tables = patterns(tables);
    this.excludedTables = patterns(excludedTables);
    this.excludedColumns = patterns(excludedColumns);
  }

  /**
   * Makes a selection from patterns as a user types them.
   *
   * @param tables the tables to use, or none for all
   * @param excludedColumns the columns whose values are left out; their names are still known
   */
  public static Selection of(
      List<String> tables, List<String> excludedTables, List<String> excludedColumns) {
    return new Selection(tables, excludedTables, excludedColumns);
  }

  private static List<NamePattern> patterns(List<String> texts) {
    return texts.stream().map(NamePattern::new).toList();
  }

  /** Tells whether to use a table, given its name and those of the tables that it is a part of. */
  boolean includes(List<TableName> lineage) {
    return (tables.isEmpty() || tables.stream().anyMatch(it -> it.matchesTable(lineage)))
        && excludedTables.stream().noneMatch(it -> it.matchesTable(lineage));
  }

  boolean withholds(List<TableName> lineage, String column) {
    return excludedColumns.stream().anyMatch(it -> it.matchesColumn(lineage, column));
  }
}
