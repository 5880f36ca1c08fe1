package dev.plancast.training.catalog;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import java.util.List;
import java.util.Optional;

/**
 * The part of a database that a model may know. What a pattern says of a table holds for its
 * partitions and heirs. Immutable.
 */
public final class Selection {

  public static final Selection ALL = of(List.of(), List.of(), List.of());

  final List<NamePattern> tables;
  final List<NamePattern> excludedTables;
  final List<NamePattern> excludedColumns;

  final List<NamePattern> keptColumns;

  /** What an earlier model knew, which bounds this selection. */
  private final Optional<Catalog> earlier;

  private Selection(
      List<NamePattern> tables,
      List<NamePattern> excludedTables,
      List<NamePattern> excludedColumns,
      List<NamePattern> keptColumns,
      Optional<Catalog> earlier) {
    this.tables = tables;
    this.excludedTables = excludedTables;
    this.excludedColumns = excludedColumns;
    this.keptColumns = keptColumns;
    this.earlier = earlier;
  }

  /**
   * Makes a selection from patterns as a user types them.
   *
   * @param tables the tables to use, or none for all
   * @param excludedColumns the columns whose values are left out; their names are still known
   */
  public static Selection of(
      List<String> tables, List<String> excludedTables, List<String> excludedColumns) {
    return new Selection(
        patterns(tables),
        patterns(excludedTables),
        patterns(excludedColumns),
        List.of(),
        Optional.empty());
  }

  /** Returns the selection with patterns for the columns that keep their text even if private. */
  public Selection keeping(List<String> columns) {
    return new Selection(tables, excludedTables, excludedColumns, patterns(columns), earlier);
  }

  /** Narrows the selection to what a model was allowed to know, and new partitions of that. */
  public Selection within(Catalog known) {
    return new Selection(tables, excludedTables, excludedColumns, keptColumns, Optional.of(known));
  }

  /** Tells whether the user asked to keep a column's text. */
  public boolean keeps(Table table, String column) {
    return keptColumns.stream().anyMatch(it -> it.matchesColumn(List.of(table.name()), column));
  }

  private static List<NamePattern> patterns(List<String> texts) {
    return texts.stream().map(NamePattern::new).toList();
  }

  /** Tells whether to use a table, given its name and those of the tables that it is a part of. */
  boolean includes(List<TableName> lineage) {
    return (tables.isEmpty() || tables.stream().anyMatch(it -> it.matchesTable(lineage)))
        && excludedTables.stream().noneMatch(it -> it.matchesTable(lineage))
        && (earlier.isEmpty() || known(lineage).isPresent());
  }

  boolean withholds(List<TableName> lineage, String column) {
    return excludedColumns.stream().anyMatch(it -> it.matchesColumn(lineage, column))
        || (earlier.isPresent()
            && known(lineage).stream()
                .flatMap(table -> table.columns().stream())
                .noneMatch(it -> it.name().equals(column) && !it.withheld()));
  }

  /** Returns the earlier model's table of this name, or else the one that this is a part of. */
  private Optional<Table> known(List<TableName> lineage) {
    return earlier.flatMap(
        catalog -> lineage.stream().flatMap(name -> catalog.find(name).stream()).findFirst());
  }
}
