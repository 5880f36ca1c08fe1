package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.training.database.ReadOnly;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows of a whole table for the commonest values of a key. It reads the key's index or a
 * small table whole, and otherwise some pages. The columns share the space and the rows to read.
 * For one thread.
 */
final class KeyCounter {
  private static final int PAGES = 4_000;

  /** An index of this many entries is read in a few seconds. */
  private static final double MOST_INDEX_ROWS = 20_000_000;

  private static final double INDEX_ROWS_FOR_ALL = 80_000_000;

  /** Below this share of all-visible pages, an index-only scan reads much of the table too. */
  private static final double VISIBLE_SHARE = 0.9;

  /**
   * A value must be on this many sampled pages to get a count. On fewer, it may be a small run of
   * rows that are stored together, which scaling up would turn into a heavy key.
   */
  private static final int LEAST_PAGES = 4;

  private static final int MOST_VALUES = 100_000;
  private static final int BYTES_PER_VALUE = 16;

  /**
   * What was counted.
   *
   * @param rows the table's rows for the commonest values, by their text
   * @param allRows the rows that hold any value
   * @param values how many distinct values were seen
   */
  record Counted(Map<String, Double> rows, double allRows, double values) {}

  private long bytesLeft;
  private int columnsLeft;
  private double indexRowsLeft = INDEX_ROWS_FOR_ALL;
  private final long seed;

  KeyCounter(long seed, int columns, long bytes) {
    // The counts of a sample's own values would be too high if both came from the same pages.
    this.seed = ~seed;
    bytesLeft = bytes;
    columnsLeft = columns;
  }

  /**
   * Returns a column with its counts.
   *
   * @param parent the sample of the unique column that this one refers to, if there is one
   * @param parentRows the rows of that column's table, or 0
   */
  ColumnSample count(
      ReadOnly transaction,
      Source source,
      Table table,
      ColumnSample column,
      @Nullable ColumnSample parent,
      double parentRows)
      throws SQLException {
    Counted counted =
        isReadWhole(transaction, source, table, column.name())
            ? read(transaction, whole(source, column.name()), column.name(), 1)
            : onPages(transaction, source, column.name(), PAGES, seed);
    long most = Math.max(0, bytesLeft / Math.max(1, columnsLeft--) / BYTES_PER_VALUE);
    Map<String, Double> kept = new HashMap<>();
    canonical(column, counted.rows())
        .forEach(
            (text, rows) -> {
              // A model holds no text that its samples don't.
              boolean allowed =
                  column.kind() == Table.Kind.NUMBER
                      || column.find(text) > 0
                      || (parent != null && parent.find(text) > 0);
              if (allowed && kept.size() < most) {
                kept.put(text, rows);
              }
            });
    bytesLeft -= (long) kept.size() * BYTES_PER_VALUE;
    double rest = counted.allRows() - kept.values().stream().mapToDouble(Double::doubleValue).sum();
    double others =
        Math.max(Math.max(parentRows, counted.values()), column.distinct()) - kept.size();
    return column.withCounts(kept, Math.max(0, rest) / Math.max(1, others));
  }

  /** Counts on so many pages, and scales up. */
  static Counted onPages(ReadOnly transaction, Source source, String column, int pages, long seed)
      throws SQLException {
    double share = source.share(pages);
    if (share == 1) {
      return read(transaction, whole(source, column), column, 1);
    }
    String name = Quotes.name(column);
    // Without ctid, the rows of one page are taken to be those that are read one after another.
    String page =
        source.hasCtid()
            ? "(ctid::text::point)[0] + tableoid::int8 * 1e9::float8"
            : "row_number() OVER () / 64";
    String rows =
        source.select(
            name + " AS value, " + page + " AS page", "own", name + " IS NOT NULL", share, seed);
    return read(
        transaction,
        "SELECT value AS %s, sum(n) AS \"plancast rows\", count(*) >= %s AS \"plancast sure\" FROM (SELECT value, count(*) AS n FROM %s AS seen GROUP BY value, page) AS on_page GROUP BY value"
            .formatted(name, LEAST_PAGES, rows),
        column,
        share);
  }

  /** Returns counts by the text that a sample's column uses, in the same order. */
  static Map<String, Double> canonical(ColumnSample column, Map<String, Double> rows) {
    Map<String, Double> canonical = new LinkedHashMap<>();
    rows.forEach(
        (text, count) ->
            column.canonical(text).ifPresent(it -> canonical.merge(it, count, Double::sum)));
    return canonical;
  }

  private boolean isReadWhole(ReadOnly transaction, Source source, Table table, String column)
      throws SQLException {
    if (!source.isIndexed(column)
        || source.visibleShare() < VISIBLE_SHARE
        || table.rows() > Math.min(MOST_INDEX_ROWS, indexRowsLeft)) {
      return false;
    }

    String plan = transaction.plan(whole(source, column));
    boolean byIndex =
        !plan.contains("Seq Scan on")
            && !plan.contains("Heap Scan on")
            && !plan.contains("Index Scan using");
    indexRowsLeft -= byIndex ? table.rows() : 0;
    return byIndex;
  }

  private static String whole(Source source, String column) {
    String name = Quotes.name(column);
    return "SELECT %s, count(*) AS \"plancast rows\", true AS \"plancast sure\" FROM %s AS seen WHERE %1$s IS NOT NULL GROUP BY %1$s"
        .formatted(name, source.select(name, "own", "true"));
  }

  private static Counted read(ReadOnly transaction, String counts, String column, double share)
      throws SQLException {
    Map<String, Double> rows = new LinkedHashMap<>();
    double[] totals = new double[2];
    transaction.query(
        """
        SELECT %s, "plancast rows", "plancast sure", "plancast all", "plancast values" FROM (
          SELECT *, sum("plancast rows") OVER () AS "plancast all", count(*) OVER () AS "plancast values"
          FROM (%s) AS counts) AS totals
        ORDER BY "plancast rows" DESC, 1 LIMIT %s"""
            .formatted(ColumnValues.text(column), counts, MOST_VALUES),
        row -> {
          totals[0] = row.getDouble(4) / share;
          totals[1] = row.getDouble(5);
          if (row.getBoolean(3)) {
            rows.put(row.getString(1), Math.rint(row.getDouble(2) / share));
          }
        });
    return new Counted(rows, totals[0], totals[1]);
  }
}
