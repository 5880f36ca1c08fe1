package dev.plancast.training.catalog;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.training.database.ReadOnly;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Measures the columns whose values may be compressed or stored out of line. {@code pg_stats} gives
 * their size in the row, but reading one takes time in proportion to its whole size.
 */
final class LargeValues {

  private static final int MEASURED_ROWS = 50;

  /** A compressed value seldom takes less of its row than this. */
  private static final int SUSPECT_WIDTH = 100;

  /** A table with more bytes out of line than this has large values in some column. */
  private static final double EMPTY_TOAST_BYTES = 64 << 10;

  private static final Pattern TOASTABLE =
      Pattern.compile("text|character varying.*|citext|jsonb?|xml|bytea|tsvector|.*\\[]");

  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  private LargeValues() {}

  /** Replaces the widths of a table's large columns with their values' mean whole size. */
  static void measure(Connection connection, Relation table) {
    List<String> columns =
        table.columns.stream()
            .filter(column -> !column.withheld() && TOASTABLE.matcher(column.type()).matches())
            .map(Table.Column::name)
            .filter(
                name ->
                    table.toastBytes > EMPTY_TOAST_BYTES
                        || table.widths.getOrDefault(name, 0) >= SUSPECT_WIDTH)
            .toList();
    if (columns.isEmpty()) {
      return;
    }
    List<String> quoted = columns.stream().map(Quotes::name).toList();
    String sql =
        "SELECT %s FROM (SELECT %s FROM %s LIMIT %d) first_rows"
            .formatted(
                quoted.stream()
                    .map(column -> "avg(octet_length(" + column + "::text))::int")
                    .collect(Collectors.joining(", ")),
                String.join(", ", quoted),
                table.name.quoted(),
                MEASURED_ROWS);
    try (ReadOnly transaction = new ReadOnly(connection, TIMEOUT)) {
      transaction.query(
          sql,
          row -> {
            for (int i = 0; i < columns.size(); i++) {
              table.widths.merge(columns.get(i), row.getInt(i + 1), Math::max);
            }
          });
    } catch (SQLException unreadable) {
      // The sampler reports a table that is locked or has a row policy. Its widths stay as
      // analyzed.
    }
  }
}
