package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.List;
import java.util.Optional;

/**
 * One item of a FROM clause. For one thread.
 *
 * @param item its SQL, with its alias
 * @param rows a table's sampled rows. A sub-query has those of the table whose columns it passes on
 *     under their own names, so that it can be joined and filtered as that table is.
 */
record FromItem(
    String item, String alias, List<Table.Column> columns, Optional<CandidateRows> rows) {

  static FromItem of(CandidateRows rows, String alias) {
    Table table = rows.table();
    return new FromItem(
        table.name().quoted() + " " + alias, alias, table.columns(), Optional.of(rows));
  }

  static String column(String alias, String name) {
    return alias + "." + Quotes.name(name);
  }

  List<Term> terms() {
    return columns.stream().map(it -> new Term(column(alias, it.name()), it)).toList();
  }

  /** Returns the named columns, all of which it must have. */
  List<Term> terms(List<String> names) {
    return names.stream().map(this::term).toList();
  }

  Term term(String name) {
    return terms().stream().filter(it -> it.column().name().equals(name)).findFirst().orElseThrow();
  }

  boolean has(List<String> names) {
    return columns.stream().map(Table.Column::name).toList().containsAll(names);
  }

  /** Tells whether a column is a table's own, and not one that a sub-query has computed. */
  boolean isStored(Table.Column column) {
    return rows.isPresent() && rows.get().table().columns().contains(column);
  }
}
