package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.UserError;
import dev.plancast.training.copy.StatisticsInstaller.CopyRelation;
import dev.plancast.training.schema.SchemaDdl;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Names what a schema has that the model has never seen, and says what is assumed for it. */
final class Unknowns {
  private static final int NAMED = 30;

  private static final String COLUMNS =
      """
      SELECT attname FROM pg_attribute WHERE attrelid = ?::oid AND attnum > 0 AND NOT attisdropped
      AND attislocal ORDER BY attnum""";

  private Unknowns() {}

  static void report(
      CopyQueries copy, List<CopyRelation> relations, Catalog model, Consumer<String> notices)
      throws SQLException {
    List<String> tables = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    for (CopyRelation relation : relations.stream().filter(it -> it.parent() == 0).toList()) {
      Table known = model.find(relation.name()).orElse(null);
      if (known == null) {
        if (!SchemaDdl.BOOKKEEPING.matcher(relation.name().name()).find()) {
          tables.add(name(relation.name()));
        }
        continue;
      }
      List<String> own = new ArrayList<>(copy.texts(COLUMNS, relation.oid()));
      own.removeAll(known.columns().stream().map(Table.Column::name).toList());
      own.forEach(column -> columns.add(name(relation.name()) + "." + column));
    }
    Set<TableName> present = Set.copyOf(relations.stream().map(CopyRelation::name).toList());
    model.tables().stream()
        .filter(table -> !present.contains(table.name()))
        .forEach(table -> absent.add(name(table.name())));
    if (absent.size() == model.tables().size()) {
      throw new UserError(
          "the schema has none of the model's tables, such as %s: check that both are of one application"
              .formatted(model.tables().get(0).name()));
    }
    tell(
        "The model has never seen these tables, so they are taken to be new and nearly empty (10 pages)",
        tables,
        notices);
    tell(
        "The model has never seen these columns, so they get PostgreSQL's defaults (200 distinct values)",
        columns,
        notices);
    tell("The schema lacks these tables of the model", absent, notices);
  }

  private static void tell(String sentence, List<String> names, Consumer<String> notices) {
    if (!names.isEmpty()) {
      notices.accept(
          sentence
              + ": "
              + String.join(", ", names.subList(0, Math.min(NAMED, names.size())))
              + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : ""));
    }
  }

  private static String name(TableName table) {
    return table.schema().equals("public") ? table.name() : table.toString();
  }
}
