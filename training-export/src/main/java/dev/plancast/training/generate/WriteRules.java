package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.OnDelete;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The grammar's statements that change or lock rows. They keep to the keys that the catalog shows,
 * but may break other constraints.
 */
record WriteRules(Grammar grammar) {

  private static final double MOST_ROWS = 30_000;

  /** Added to a key to make one that no row has, which still fits an integer. */
  private static final int UNUSED_KEYS = 1_000_000_000;

  String write() {
    int form = random().index(9, 5, 3, 2, 1, 2);
    Table table = table(form == 1);
    JoinedTables alone = JoinedTables.of(table.name());
    Select rows =
        random().chance(0.2)
            ? grammar.blocks.lookUp(alone)
            : grammar.blocks.bounded(
                alone, random().logUniform(20, MOST_ROWS), random().index(2, 1), 0.4);
    while (grammar.elaborates(0.4)) {
      rows.where(grammar.conditions.condition(rows));
    }
    String sql =
        switch (form) {
          case 0 ->
              "UPDATE " + rows.main().item() + assignment(rows.main()) + which(rows, " FROM ");
          case 1 -> "DELETE FROM " + rows.main().item() + which(rows, " USING ");
          case 2 -> insertCopies(rows, table);
          case 3 -> insertValues(rows.main(), table);
          case 4 -> merge(rows, table);
          default -> locked(rows, "1");
        };
    if (form >= 4 || !random().chance(0.2)) {
      return sql;
    }
    if (random().chance(0.5)) {
      return sql + " RETURNING *";
    }
    grammar.define("changed", "(" + sql + " RETURNING 1)", false);
    return "SELECT count(*) FROM changed";
  }

  /** Seldom deletes from a table whose rows others may need, since that mostly fails. */
  private Table table(boolean deleting) {
    Catalog catalog = grammar.snapshot.catalog();
    return random()
        .pick(
            grammar.tables,
            table -> {
              boolean needed =
                  catalog.foreignKeys().stream()
                      .anyMatch(
                          key ->
                              key.right().equals(table.name())
                                  && catalog.onDelete(key) == OnDelete.CHECK);
              return table.columns().isEmpty()
                  ? 0
                  : Math.log(2 + table.rows()) * (deleting && needed ? 0.1 : 1);
            });
  }

  /** Says which rows change: by conditions, by a join, or as a batch that is locked first. */
  private String which(Select rows, String joining) {
    FromItem target = rows.main();
    Optional<List<String>> key = key(target.rows().orElseThrow().table());
    if (key.isPresent() && grammar.elaborates(0.4)) {
      String keys = Term.list(target.terms(key.get()));
      return " WHERE (" + keys + ") IN (" + locked(rows, keys) + ")";
    }
    Optional<Link> link =
        grammar.elaborates(0.5) ? grammar.from.link(rows, true) : Optional.empty();
    return link.map(
            it ->
                joining
                    + it.inner().main().item()
                    + rows.where(it.correlated().conditions()).whereClause())
        .orElseGet(rows::whereClause);
  }

  private String locked(Select rows, String outputs) {
    return rows.sql(outputs)
        + (random().chance(0.6) ? " " + grammar.queries.orderBy(rows) : "")
        + (random().chance(0.8) ? " LIMIT " + random().wholeLogUniform(1, 5_000) : "")
        + random().pick(List.of(" FOR UPDATE", " FOR UPDATE SKIP LOCKED", " FOR SHARE"));
  }

  /** Changes a column that no key holds, if there is one. */
  private String assignment(FromItem target) {
    CandidateRows sampled =
        new CandidateRows(grammar.snapshot, target.rows().orElseThrow().table().name(), random());
    List<Term> free =
        target.terms().stream()
            .filter(it -> !isInKey(sampled.table(), it) && sampled.isComparable(it.column().name()))
            .toList();
    Term term = random().pick(free.isEmpty() ? target.terms() : free);
    String value = free.isEmpty() ? term.sql() : literal(sampled, term);
    if (!free.isEmpty()
        && term.isWhole()
        && !refers(sampled.table(), term)
        && random().chance(0.6)) {
      value = term.sql() + " + 1";
    }
    return " SET " + Quotes.name(term.column().name()) + " = " + value;
  }

  private String insertCopies(Select rows, Table table) {
    boolean fresh = random().chance(0.65);
    String outputs =
        rows.main().terms().stream()
            .map(term -> fresh ? renewed(table, term, term.sql()) : term.sql())
            .collect(Collectors.joining(", "));
    Optional<List<String>> key = key(table).filter(it -> !fresh && random().chance(0.6));
    FromItem old = FromItem.of(rows.main().rows().orElseThrow(), "old");
    return into(table)
        + rows.sql(outputs)
        + key.map(it -> " ON CONFLICT " + names(it) + " DO UPDATE" + assignment(old))
            .orElse(fresh && random().chance(0.7) ? "" : " ON CONFLICT DO NOTHING");
  }

  private String insertValues(FromItem source, Table table) {
    CandidateRows sampled = new CandidateRows(grammar.snapshot, table.name(), random());
    return into(table)
        + IntStream.range(0, random().chance(0.4) ? 1 : random().wholeLogUniform(2, 300))
            .mapToObj(
                row ->
                    source.terms().stream()
                        .map(term -> renewed(table, term, literal(sampled, term)))
                        .collect(Collectors.joining(", ", "(", ")")))
            .collect(Collectors.joining(", ", "VALUES ", " ON CONFLICT DO NOTHING"));
  }

  private String merge(Select rows, Table table) {
    FromItem target = FromItem.of(rows.main().rows().orElseThrow(), "old");
    return key(table)
        .map(
            key -> {
              DrawnQuery wanted = DrawnQuery.of(rows, "", rows.main().terms(key));
              FromItem source = wanted.as("(" + wanted.sql() + ")", "wanted");
              return ("MERGE INTO " + target.item() + " USING " + source.item())
                  + (" ON " + Link.equal(target.terms(key), source.terms(key)))
                  + (" WHEN MATCHED THEN UPDATE" + assignment(target));
            })
        .orElseGet(() -> locked(rows, "1"));
  }

  /** Turns a key's value into one that no row has, where its type and its references allow. */
  private String renewed(Table table, Term term, String value) {
    if (!isInKey(table, term) || refers(table, term)) {
      return value;
    }
    if (term.isWhole()) {
      return value + " + " + UNUSED_KEYS;
    }
    String type = term.column().type();
    return type.equals("uuid") || term.column().kind() == Table.Kind.TEXT
        ? "md5(" + value + "::text)::" + type
        : value;
  }

  private static String literal(CandidateRows sampled, Term term) {
    return sampled.value(term.column().name()).map(Quotes::literal).orElse("NULL")
        + "::"
        + term.column().type();
  }

  private static String into(Table table) {
    return "INSERT INTO %s AS old %s OVERRIDING SYSTEM VALUE "
        .formatted(
            table.name().quoted(),
            names(table.columns().stream().map(Table.Column::name).toList()));
  }

  private static String names(List<String> columns) {
    return columns.stream().map(Quotes::name).collect(Collectors.joining(", ", "(", ")"));
  }

  private static Optional<List<String>> key(Table table) {
    List<String> columns = table.columns().stream().map(Table.Column::name).toList();
    return table.uniqueKeys().stream().filter(columns::containsAll).findFirst();
  }

  private static boolean isInKey(Table table, Term term) {
    return table.uniqueKeys().stream().anyMatch(key -> key.contains(term.column().name()));
  }

  private boolean refers(Table table, Term term) {
    return grammar.snapshot.catalog().foreignKeys().stream()
        .anyMatch(
            key ->
                key.left().equals(table.name())
                    && key.leftColumns().contains(term.column().name()));
  }

  private RandomChoices random() {
    return grammar.random;
  }
}
