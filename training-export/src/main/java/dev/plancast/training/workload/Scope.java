package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.FromItem;

/** The tables that the nested queries of one statement can name. For one thread. */
final class Scope {

  /** A table in a FROM clause, under its alias as the statement spells it. */
  record Relation(String alias, Table table) {

    Optional<Reference> column(String name) {
      return table.columns().stream()
          .filter(column -> column.name().equals(name))
          .findFirst()
          .map(column -> new Reference(this, column));
    }
  }

  /** A column of a relation. */
  record Reference(Relation relation, Table.Column column) {}

  private final Catalog catalog;
  private final List<String> searchPath;
  private final Deque<List<Relation>> levels = new ArrayDeque<>();

  Scope(Catalog catalog, List<String> searchPath) {
    this.catalog = catalog;
    this.searchPath = searchPath;
  }

  void enter() {
    levels.push(new ArrayList<>());
  }

  void leave() {
    levels.pop();
  }

  /** Returns the relations of the innermost query. */
  List<Relation> relations() {
    return List.copyOf(levels.element());
  }

  /** Adds a FROM item to the innermost query, if it is a table of the catalog. */
  Optional<Relation> add(FromItem item) {
    if (!(item instanceof net.sf.jsqlparser.schema.Table named)) {
      return Optional.empty();
    }
    String alias = named.getAlias() == null ? named.getName() : named.getAlias().getName();
    List<String> schemas =
        named.getSchemaName() == null ? searchPath : List.of(fold(named.getSchemaName()));
    Optional<Relation> relation =
        schemas.stream()
            .flatMap(schema -> catalog.find(schema, fold(named.getName())).stream())
            .findFirst()
            .map(table -> new Relation(alias, table));
    relation.ifPresent(levels.element()::add);
    return relation;
  }

  /** Finds the column that an expression is, from the innermost query outwards. */
  Optional<Reference> resolve(Expression expression) {
    if (!(expression instanceof Column column) || column.getArrayConstructor() != null) {
      return Optional.empty();
    }
    String qualifier = column.getTableName();
    return levels.stream()
        .flatMap(List::stream)
        .filter(relation -> qualifier == null || fold(relation.alias()).equals(fold(qualifier)))
        .flatMap(relation -> relation.column(fold(column.getColumnName())).stream())
        .findFirst();
  }

  /** Returns the name that PostgreSQL reads an identifier as. */
  static String fold(String identifier) {
    return Quotes.isQuotedName(identifier)
        ? Quotes.unquotedName(identifier)
        : identifier.toLowerCase(Locale.ROOT);
  }
}
