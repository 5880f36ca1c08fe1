package dev.plancast.training.cli;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.training.database.ReadOnly;
import dev.plancast.training.report.Display;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Warns when statements are to be planned on a test database, where every one of them is fast. */
final class SmallerDatabase {
  /** Within this factor, the database may just be an older copy. */
  private static final int FAR_SMALLER = 10;

  /** Below this, even the model's database is too small for its plans to depend on its size. */
  private static final double LEAST_BYTES = 1 << 19;

  private static final int LARGEST_TABLES = 10;

  /** The size of a locked table would have to be waited for. */
  private static final String BYTES =
      """
      SELECT sum(pg_relation_size(c.oid)), sum(trained)
      FROM unnest(?::text[], ?::text[], ?::float8[]) t (schema, name, trained)
      JOIN pg_namespace n ON nspname = schema JOIN pg_class c ON relnamespace = n.oid AND relname = name
      WHERE c.oid NOT IN (
        SELECT relation FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND relation IS NOT NULL)""";

  private SmallerDatabase() {}

  static void warn(Connection connection, Catalog model, Consumer<String> notices)
      throws SQLException {
    List<Table> largest =
        model.tables().stream()
            .filter(table -> table.partitions().isEmpty())
            .sorted(Comparator.comparingDouble(table -> -table.storage().bytes()))
            .limit(LARGEST_TABLES)
            .toList();
    try (ReadOnly transaction = new ReadOnly(connection)) {
      transaction.query(
          BYTES,
          row -> {
            if (row.getDouble(2) > Math.max(LEAST_BYTES, FAR_SMALLER * row.getDouble(1))) {
              notices.accept(
                  "Warning: this database is far smaller than the model's (%s MB against %s in its largest tables), so these aren't production's plans or times. Give its URL to --schema in place of --url."
                      .formatted(megabytes(row.getDouble(1)), megabytes(row.getDouble(2))));
            }
          },
          Quotes.array(largest.stream().map(table -> table.name().schema()).toList()),
          Quotes.array(largest.stream().map(table -> table.name().name()).toList()),
          Quotes.array(largest.stream().map(it -> String.valueOf(it.storage().bytes())).toList()));
    }
  }

  private static String megabytes(double bytes) {
    return Display.measure(bytes / (1 << 20));
  }
}
