package dev.plancast.training.database;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Collation;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers one column's sampled values, and gives up when they are long. For one thread. */
final class ColumnValues {

  private static final int MAX_LENGTH = 1000;
  private static final int MAX_MEAN_LENGTH = 100;

  /** A lookup table's few long values cost little, so they are allowed on top of the mean. */
  private static final int FREE_CHARACTERS = 20_000;

  private final Table.Column column;
  private final List<@Nullable String> values = new ArrayList<>();
  private final Map<String, String> distinct = new HashMap<>();
  private long characters;
  private boolean tooLong;

  ColumnValues(Table.Column column) {
    this.column = column;
  }

  /** Returns SQL for a column's text, cut just past the longest that is kept. */
  static String text(String column) {
    return "left(" + TableName.quote(column) + "::text, " + (MAX_LENGTH + 1) + ")";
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
              || characters > FREE_CHARACTERS + (long) MAX_MEAN_LENGTH * values.size();
    }
  }

  Optional<ColumnSample> toSample(Map<String, Collation> collations) {
    Collation collation = collations.getOrDefault(column.name(), Collation.UNKNOWN);
    return tooLong ? Optional.empty() : ColumnSample.of(column, collation, values);
  }
}
