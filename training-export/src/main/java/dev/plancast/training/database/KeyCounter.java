package dev.plancast.training.database;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.ColumnSample;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Counts the rows of whole tables that hold the values which joins can bring to them. The columns
 * share a number of bytes and of pages to read. For one thread.
 */
final class KeyCounter {

  private static final long PAGES_FOR_ALL = 500_000;
  private static final long MOST_PAGES = 20_000;
  private static final long LEAST_PAGES = 500;

  private final long seed;
  private final long pages;
  private long bytesLeft;
  private int columnsLeft;

  KeyCounter(long seed, int columns, long bytes) {
    // The counts of a sample's own values would be too high if both came from the same pages.
    this.seed = ~seed;
    pages = Math.max(LEAST_PAGES, Math.min(MOST_PAGES, PAGES_FOR_ALL / Math.max(1, columns)));
    bytesLeft = bytes;
    columnsLeft = columns;
  }

  ColumnSample count(ReadOnly transaction, Source source, ColumnSample column, Set<String> wanted)
      throws SQLException {
    Map<String, Long> seen = new HashMap<>();
    transaction.query(
        "SELECT %s, count(*)%s AND %3$s IS NOT NULL GROUP BY %3$s"
            .formatted(
                ColumnValues.text(column.name()),
                source.clauses(pages, seed),
                TableName.quote(column.name())),
        row -> {
          String key = column.canonical(row.getString(1)).orElse(null);
          if (key != null && wanted.contains(key)) {
            seen.merge(key, row.getLong(2), Long::sum);
          }
        });
    return keepCommonest(column, seen, source.share(pages), wanted.size());
  }

  /**
   * The values that don't fit share their mean. So do those seen once or never in a part of the
   * table, since for a rare value the difference is chance.
   */
  private ColumnSample keepCommonest(
      ColumnSample column, Map<String, Long> seen, double share, int wanted) {
    List<Map.Entry<String, Long>> commonest =
        seen.entrySet().stream()
            .sorted(
                Map.Entry.<String, Long>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry.comparingByKey()))
            .toList();
    long floor = bytesLeft - bytesLeft / columnsLeft--;
    Map<String, Double> kept = new HashMap<>();
    double pooledRows = 0;
    for (Map.Entry<String, Long> entry : commonest) {
      double rows = entry.getValue() / share;
      if (bytesLeft > floor && (share == 1 || entry.getValue() > 1)) {
        kept.put(entry.getKey(), Math.rint(rows));
        // Sorted keys deflate to about half of their text.
        bytesLeft -= 3 + entry.getKey().length() / 2;
      } else {
        pooledRows += rows;
      }
    }
    // Each sampled value is in the table at least once, whatever the pages showed.
    long keptOwn = kept.keySet().stream().filter(key -> column.find(key) > 0).count();
    pooledRows = Math.max(pooledRows, (double) (column.distinct() - keptOwn));
    return column.withCounts(kept, pooledRows / Math.max(1, wanted - kept.size()));
  }
}
