package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.sample.ColumnSample;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers one column's sampled values, and gives up when they are long. For one thread. */
final class ColumnValues {

  private static final int MAX_LENGTH = 1000;
  private static final int MAX_STORED_BYTES = 4 * MAX_LENGTH;
  private static final int MAX_MEAN_LENGTH = 100;

  /** Documents repeat their keys, and lose their unique text before they are stored. */
  private static final int MAX_MEAN_DOCUMENT = 300;

  private static final int TOAST_POINTER_BYTES = 18;

  /** A lookup table's few long values cost little, so they are allowed on top of the mean. */
  private static final int FREE_CHARACTERS = 20_000;

  private final Table.Column column;
  private final List<@Nullable String> values = new ArrayList<>();
  private final Map<String, String> distinct = new HashMap<>();
  private final int meanLength;
  private long characters;
  private boolean tooLong;

  ColumnValues(Table.Column column) {
    this.column = column;
    meanLength = column.type().equals("jsonb") ? MAX_MEAN_DOCUMENT : MAX_MEAN_LENGTH;
  }

  /** Returns SQL for a column's text, cut just past the longest that is kept. */
  static String text(String column) {
    // The stored size shows a long value without fetching and unpacking it.
    return "CASE WHEN pg_column_size(%1$s) > %2$d THEN repeat('x', %3$d) ELSE left(%1$s::text, %3$d) END"
        .formatted(Quotes.name(column), MAX_STORED_BYTES, MAX_LENGTH + 1);
  }

  /** Returns the columns whose values a sample should read. */
  static List<Table.Column> wanted(Table table) {
    return table.columns().stream()
        .filter(column -> ColumnSample.canHold(column) && !column.withheld())
        .filter(column -> !column.type().equals("tsvector"))
        .filter(column -> column.kind() != Table.Kind.OTHER || isSmall(column, table.storage()))
        .toList();
  }

  /** Documents that are mostly stored out of line would be slow to read, and too long to keep. */
  private static boolean isSmall(Table.Column column, Table.Storage storage) {
    int width = storage.widths().getOrDefault(column.name(), 0);
    return width <= MAX_MEAN_DOCUMENT
        && (storage.toastBytes() <= storage.bytes() || width != TOAST_POINTER_BYTES);
  }

  void add(@Nullable String value) {
    if (tooLong) {
      return;
    }
    String shared = value == null ? null : distinct.putIfAbsent(value, value);
    values.add(shared == null ? value : shared);
    if (value != null && shared == null) {
      characters += value.length();
      tooLong =
          value.length() > MAX_LENGTH
              || characters > FREE_CHARACTERS + (long) meanLength * values.size();
      if (tooLong) {
        values.clear();
        distinct.clear();
      }
    }
  }

  Optional<ColumnSample> toSample(Map<String, Collation> collations) {
    Collation collation = collations.getOrDefault(column.name(), Collation.UNKNOWN);
    // pgjdbc gives every session the JVM's time zone.
    Clock now = Clock.fixed(Instant.now(), ZoneId.systemDefault().normalized());
    return tooLong
        ? Optional.empty()
        : ColumnSample.of(column, collation, values).map(sample -> sample.sampledAt(now));
  }
}
