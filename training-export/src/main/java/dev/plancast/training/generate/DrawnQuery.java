package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A whole query, which can be run or be read by another. For one thread.
 *
 * @param rows as for a {@link FromItem}
 */
record DrawnQuery(
    String sql, List<Table.Column> columns, Optional<CandidateRows> rows, OptionalDouble limit) {

  /** Selects some terms. The main table's columns keep their names, and the rest are numbered. */
  static DrawnQuery of(Select select, String distinct, List<Term> outputs) {
    FromItem main = select.main();
    List<Term> own = main.terms();
    List<Table.Column> columns = new ArrayList<>();
    List<String> items = new ArrayList<>();
    for (Term term : outputs.stream().distinct().toList()) {
      Table.Column column = term.column();
      boolean keepsName = main.isStored(column) && own.contains(term);
      String name = keepsName ? column.name() : "_" + (columns.size() + 1);
      columns.add(keepsName ? column : new Table.Column(name, column.type(), column.kind()));
      items.add(keepsName ? term.sql() : term.sql() + " AS " + Quotes.name(name));
    }
    return new DrawnQuery(
        select.sql(distinct + String.join(", ", items)),
        columns,
        main.rows(),
        OptionalDouble.empty());
  }

  DrawnQuery followedBy(String clause) {
    return withSql(sql + " " + clause);
  }

  DrawnQuery withSql(String other) {
    return new DrawnQuery(other, columns, rows, OptionalDouble.empty());
  }

  DrawnQuery limitedTo(int count) {
    return new DrawnQuery(sql + " LIMIT " + count, columns, rows, OptionalDouble.of(count));
  }

  /** Returns it as a source that is read by a name, or by its text in brackets. */
  FromItem as(String text, String alias) {
    return new FromItem(text + " " + alias, alias, columns, rows);
  }
}
