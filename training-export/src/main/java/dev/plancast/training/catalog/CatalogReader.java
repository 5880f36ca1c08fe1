package dev.plancast.training.catalog;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.OnDelete;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.UserError;
import dev.plancast.training.database.ReadOnly;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Reads the tables, partitions and materialized views that a role may select from. Views aren't
 * among them, because a plan names only what lies beneath a view.
 */
public final class CatalogReader {

  private final Selection selection;
  private final Map<Long, Relation> relations = new LinkedHashMap<>();
  private final List<JoinEdge> foreignKeys = new ArrayList<>();
  private final Map<JoinEdge, OnDelete> actions = new HashMap<>();

  private CatalogReader(Selection selection) {
    this.selection = selection;
  }

  /**
   * Reads the selected tables. Their rows are as last analyzed; sampling then counts them.
   *
   * @throws UserError if one of the selection's patterns matches nothing
   */
  public static Catalog read(Connection connection, Selection selection) throws SQLException {
    CatalogReader reader = new CatalogReader(selection);
    try (ReadOnly transaction = new ReadOnly(connection)) {
      transaction.query(CatalogQueries.TABLES, reader::addTable);
      transaction.query(CatalogQueries.ANCESTORS, reader::addAncestor);
      transaction.query(CatalogQueries.COLUMNS, reader::addColumn);
      transaction.query(CatalogQueries.WIDTHS, reader::addWidth);
      transaction.query(CatalogQueries.INDEXES, reader::addIndex);
      reader.select();
      transaction.query(CatalogQueries.FOREIGN_KEYS, reader::addForeignKey);
    }
    Collection<Relation> all = reader.relations.values();
    all.forEach(relation -> LargeValues.measure(connection, relation));
    return new Catalog(
        all.stream().map(it -> it.toTable(all)).toList(), reader.foreignKeys, reader.actions);
  }

  /** A mistyped pattern would otherwise put into a model what its user meant to keep out. */
  private void select() {
    Collection<Relation> all = relations.values();
    for (List<NamePattern> patterns : List.of(selection.tables, selection.excludedTables)) {
      for (NamePattern pattern : patterns) {
        require(all.stream().anyMatch(it -> pattern.matchesTable(it.lineage)), "table", pattern);
      }
    }
    for (NamePattern pattern :
        Stream.concat(selection.excludedColumns.stream(), selection.keptColumns.stream())
            .toList()) {
      require(all.stream().anyMatch(it -> it.hasColumn(pattern)), "column", pattern);
    }
    all.removeIf(relation -> !selection.includes(relation.lineage));
  }

  private static void require(boolean matched, String what, NamePattern pattern) {
    if (!matched) {
      String forms = what.equals("table") ? "TABLE or SCHEMA.TABLE" : "COLUMN or TABLE.COLUMN";
      throw new UserError(
          "no %s that this role can read matches '%s': write %s, with * for any text"
              .formatted(what, pattern, forms));
    }
  }

  private void addTable(ResultSet row) throws SQLException {
    Relation relation =
        new Relation(name(row), row.getDouble("rows"), row.getBoolean("partitioned"));
    relation.bytes = row.getDouble("bytes");
    relation.toastBytes = row.getDouble("toast_bytes");
    if (row.getBoolean("partitioned")) {
      relation.partitionKey.addAll(names(row, "partition_key"));
    }
    relations.put(row.getLong("oid"), relation);
  }

  private void addWidth(ResultSet row) throws SQLException {
    Relation relation = relations.get(row.getLong("oid"));
    if (relation != null) {
      relation.widths.put(row.getString("attname"), row.getInt("width"));
    }
  }

  private void addAncestor(ResultSet row) throws SQLException {
    Relation child = relations.get(row.getLong("child"));
    if (child != null) {
      child.lineage.add(name(row));
    }
  }

  private void addColumn(ResultSet row) throws SQLException {
    Relation relation = relations.get(row.getLong("oid"));
    if (relation != null) {
      Table.Kind kind = Table.Kind.valueOf(row.getString("kind"));
      String name = row.getString("attname");
      boolean withheld = selection.withholds(relation.lineage, name);
      relation.columns.add(new Table.Column(name, row.getString("type"), kind, withheld));
    }
  }

  private void addIndex(ResultSet row) throws SQLException {
    Relation relation = relations.get(row.getLong("indrelid"));
    if (relation != null) {
      List<String> columns = names(row, "columns");
      List<String> leading = columns.stream().takeWhile(relation::hasColumn).toList();
      Boolean[] downwards = (Boolean[]) row.getArray("descending").getArray();
      List<String> descending =
          leading.stream().filter(column -> downwards[leading.indexOf(column)]).toList();
      relation.indexes.add(new Table.Index(row.getString("relname"), leading, descending));
      if (row.getBoolean("is_unique") && leading.size() == columns.size()) {
        relation.uniqueKeys.add(leading);
      }
    }
  }

  private void addForeignKey(ResultSet row) throws SQLException {
    Relation left = relations.get(row.getLong("conrelid"));
    Relation right = relations.get(row.getLong("confrelid"));
    List<String> columns = names(row, "columns");
    List<String> referenced = names(row, "referenced");
    if (left != null
        && right != null
        && columns.stream().allMatch(left::hasColumn)
        && referenced.stream().allMatch(right::hasColumn)) {
      JoinEdge key = new JoinEdge(left.name, columns, right.name, referenced);
      foreignKeys.add(key);
      actions.put(
          key,
          switch (row.getString("confdeltype")) {
            case "c" -> OnDelete.CASCADE;
            case "n", "d" -> OnDelete.UPDATE;
            default -> OnDelete.CHECK;
          });
    }
  }

  private static TableName name(ResultSet row) throws SQLException {
    return new TableName(row.getString("nspname"), row.getString("relname"));
  }

  private static List<String> names(ResultSet row, String column) throws SQLException {
    return Arrays.stream((String[]) row.getArray(column).getArray())
        .map(name -> Objects.requireNonNullElse(name, ""))
        .toList();
  }
}
