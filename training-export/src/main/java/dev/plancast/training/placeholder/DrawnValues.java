package dev.plancast.training.placeholder;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.function.Json;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.placeholder.Mentions.Mention;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Draws the values of one statement. A table's columns take theirs from one sampled row, so that
 * the conditions hold together. For one thread.
 */
final class DrawnValues {

  private static final int PREFIX_LENGTH = 3;

  private record Row(TableSample sample, int index) {}

  private final Snapshot snapshot;
  private final RandomGenerator random;
  private final Map<TableName, Optional<Row>> rows = new HashMap<>();
  private final Map<Mention, Integer> latestCodes = new HashMap<>();

  DrawnValues(Snapshot snapshot, RandomGenerator random) {
    this.snapshot = snapshot;
    this.random = random;
  }

  /** Returns a value's text, unless the column has none or its function's result is unknown. */
  Optional<String> draw(Use use) {
    return rows.computeIfAbsent(use.mention().table().name(), name -> row(use.mention().table()))
        .flatMap(
            row ->
                row.sample()
                    .column(use.mention().column().name())
                    .filter(
                        column -> column.distinct() > 0 && column.form() == ColumnSample.Form.PLAIN)
                    .map(column -> column.text(code(use, column, row))))
        .flatMap(text -> part(use, text))
        .flatMap(text -> applied(use.function(), text))
        .map(text -> pattern(use.operator(), text));
  }

  /** Returns the text of an array of up to so many values. */
  Optional<String> drawArray(Use use, int length) {
    List<String> values =
        Stream.generate(() -> draw(use)).limit(length).flatMap(Optional::stream).toList();
    return values.isEmpty() ? Optional.empty() : Optional.of(Quotes.array(values));
  }

  private static Optional<String> part(Use use, String text) {
    if (use.form() == Use.Form.ELEMENT && use.mention().column().type().endsWith("[]")) {
      return ArrayValues.elements(text).stream()
          .flatMap(List::stream)
          .flatMap(Stream::ofNullable)
          .findFirst();
    }
    return use.field().isEmpty()
        ? Optional.of(text)
        : Json.read(text)
            .map(document -> document instanceof Map<?, ?> fields ? fields.get(use.field()) : null)
            .filter(value -> !(value instanceof Json.Marker))
            .map(value -> value instanceof String own ? own : Json.print(value));
  }

  private Optional<Row> row(Table table) {
    List<TableSample> samples =
        Stream.concat(Stream.of(table.name()), table.partitions().stream())
            .flatMap(name -> snapshot.sample(name).stream())
            .filter(sample -> sample.size() > 0)
            .toList();
    if (samples.isEmpty()) {
      return Optional.empty();
    }
    TableSample sample = samples.get(random.nextInt(samples.size()));
    return Optional.of(new Row(sample, random.nextInt(sample.size())));
  }

  private int code(Use use, ColumnSample column, Row row) {
    Integer latest = latestCodes.get(use.mention());
    int code = column.code(latest == null ? row.index() : random.nextInt(row.sample().size()));
    if (latest != null && use.operator().matches("<=?")) {
      code = random.nextInt(latest, column.distinct() + 1);
    } else if (code == 0) {
      code = 1 + random.nextInt(column.distinct());
    }
    latestCodes.put(use.mention(), code);
    return code;
  }

  private static Optional<String> applied(String function, String text) {
    return switch (function) {
      case "lower" -> Optional.of(text.toLowerCase(Locale.ROOT));
      case "upper" -> Optional.of(text.toUpperCase(Locale.ROOT));
      case "length", "char_length" -> Optional.of(Integer.toString(text.length()));
      case "year" -> Optional.of(text.replaceFirst("-.*", ""));
      case "",
          "coalesce",
          "trim",
          "cast",
          "date",
          "date_trunc",
          "min",
          "max",
          "avg",
          "sum",
          "to_tsvector" ->
          Optional.of(text);
      default -> Optional.empty();
    };
  }

  private static String pattern(String operator, String text) {
    int length = Math.min(PREFIX_LENGTH, text.codePointCount(0, text.length()));
    String start = text.substring(0, text.offsetByCodePoints(0, length));
    return switch (operator) {
      case "like", "ilike", "~~", "~~*" -> start.replaceAll("[\\\\%]", "_") + "%";
      case "~", "~*", "!~", "!~*" -> start.replaceAll("\\p{Punct}", ".");
      case "^@" -> start;
      case "@@" ->
          Stream.of(text.split("\\P{L}+", -1))
              .reduce("", (one, other) -> other.length() > one.length() ? other : one);
      default -> text;
    };
  }
}
