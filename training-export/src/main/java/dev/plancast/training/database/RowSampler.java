package dev.plancast.training.database;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Collation;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Samples a table as ANALYZE does: at most as many random pages as rows are wanted, then random
 * rows of those. For one thread.
 */
final class RowSampler {

  private final Collations collations = new Collations();
  private final long seed;

  RowSampler(long seed) {
    this.seed = seed;
  }

  /** Returns a sample whose table has the rows that were counted on the way. */
  TableSample sample(
      ReadOnly transaction, Source source, Table table, List<Table.Column> columns, int cap)
      throws SQLException {
    // With one seed for all, tables that were loaded in step would be sampled in step.
    long tableSeed = seed * 31 + table.name().toString().hashCode();
    String clauses = source.clauses(cap, tableSeed);
    AtomicLong seen = new AtomicLong();
    transaction.query("SELECT count(*)" + clauses, row -> seen.set(row.getLong(1)));

    List<ColumnValues> values = columns.stream().map(ColumnValues::new).toList();
    AtomicInteger size = new AtomicInteger();
    // A grant on columns doesn't cover ctid, and seeding random() would outlast the transaction.
    String sql =
        "SELECT %s FROM (SELECT %s%s ORDER BY hashint8extended(row_number() OVER (), %s) LIMIT %s) AS sample"
            .formatted(
                list(columns, ColumnValues::text),
                list(columns, TableName::quote),
                clauses,
                tableSeed,
                cap);
    transaction.query(
        sql,
        row -> {
          size.incrementAndGet();
          for (int i = 0; i < values.size(); i++) {
            values.get(i).add(row.getString(i + 1));
          }
        });

    Map<String, Collation> known = collations.of(transaction, source);
    List<ColumnSample> coded = values.stream().flatMap(it -> it.toSample(known).stream()).toList();
    boolean complete = source.share(cap) == 1 && seen.get() <= cap;
    double rows = complete ? size.get() : Math.rint(seen.get() / source.share(cap));
    return new TableSample(table.withRows(rows), size.get(), complete, coded);
  }

  private static String list(List<Table.Column> columns, UnaryOperator<String> sql) {
    return columns.stream().map(it -> sql.apply(it.name())).collect(Collectors.joining(", "));
  }
}
