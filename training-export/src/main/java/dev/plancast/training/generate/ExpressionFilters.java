package dev.plancast.training.generate;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.workload.ColumnLiterals;
import dev.plancast.training.workload.ConditionText;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Invents the conditions that go beyond comparing a column with a value: ranges up to the present,
 * jsonb, arrays, enums' order, regular expressions and full-text search. For one thread.
 */
record ExpressionFilters(RandomChoices random) {
  private static final JsonFactory JSON = new JsonFactory();
  private static final double DAY_SECONDS = 86_400;
  private static final double MOST_DAYS = 100_000;
  private static final int LONGEST_VALUE = 60;
  private static final Pattern WORD = Pattern.compile("[A-Za-z][A-Za-z0-9]{2,15}");

  /** An element of a printed array that needs no quotes. */
  private static final Pattern ELEMENT = Pattern.compile("(?<=[{,])[\\w.:+-]+(?=[,}])");

  /** An interval's count, or a whole number that is compared with or taken from the date. */
  private static final Pattern AMOUNT =
      Pattern.compile("(?i)(interval '|[<>]=? |current_date - )(\\d{1,9})(?=[ )]|$)");

  /** Invents a condition that some of the rows are likely to pass, if a column suits one. */
  Optional<Predicate> invent(CandidateRows rows, Set<String> used) {
    List<Table.Column> columns =
        rows.table().columns().stream()
            .filter(column -> !used.contains(column.name()) && !column.withheld())
            .filter(column -> weight(column) > 0)
            .toList();
    return columns.isEmpty()
        ? Optional.empty()
        : condition(rows, random.pick(columns, ExpressionFilters::weight))
            .map(Predicate.Opaque::new);
  }

  /** Returns a logged condition with other lengths for its intervals, and other thresholds. */
  Predicate varied(Predicate.Opaque logged) {
    double factor = random.logUniform(0.3, 3);
    return new Predicate.Opaque(
        AMOUNT
            .matcher(logged.text())
            .replaceAll(it -> it.group(1) + Math.round(Long.parseLong(it.group(2)) * factor)));
  }

  /** Draws a word of a column's values, or else one that they are unlikely to hold. */
  String word(CandidateRows rows, Table.Column column) {
    List<String> words =
        WORD.matcher(rows.value(column.name()).orElse(""))
            .results()
            .limit(50)
            .map(it -> it.group())
            .toList();
    return words.isEmpty() || random.chance(0.15)
        ? "qz" + random.between(1, 999)
        : random.pick(words);
  }

  static boolean isJson(Table.Column column) {
    return column.type().matches("jsonb?");
  }

  static boolean isArray(Table.Column column) {
    return column.type().endsWith("[]");
  }

  private static double weight(Table.Column column) {
    if (isJson(column) || isArray(column) || column.type().equals("tsvector")) {
      return 4;
    }
    return switch (column.kind()) {
      case TIME -> 5;
      case TEXT, LABEL -> 1;
      case NUMBER -> 0.2;
      default -> 0;
    };
  }

  private Optional<String> condition(CandidateRows rows, Table.Column column) {
    String name = ConditionText.mark(column.name());
    rows.keepOneValue(column.name());
    Optional<String> value = rows.value(column.name());
    if (isJson(column)) {
      List<Field> fields = fields(value.orElse(""));
      return fields.isEmpty() && random.chance(0.8)
          ? Optional.empty()
          : Optional.of(json(column.type().equals("json") ? name + "::jsonb" : name, fields));
    }
    if (isArray(column)) {
      return Optional.of(array(name, value.orElse("")));
    }
    if (column.type().equals("tsvector")) {
      return Optional.of(name + " @@ to_tsquery('english', '" + word(rows, column) + "')");
    }
    return switch (column.kind()) {
      case TIME -> rows.number(column.name()).map(seconds -> time(name, column, seconds));
      case TEXT -> Optional.of(text(name, word(rows, column), value));
      case NUMBER ->
          value
              .filter(it -> ColumnLiterals.isArithmetic(column))
              .map(it -> number(name, column, it));
      default -> value.map(it -> name + random.pick(List.of(" <= ", " >= ")) + Quotes.literal(it));
    };
  }

  /** Counts from the start of today, so that one seed gives the same queries all day. */
  private String time(String name, Table.Column column, double seconds) {
    double today = Math.floor((double) Instant.now().getEpochSecond() / DAY_SECONDS);
    long age = (long) Math.max(1, Math.min(MOST_DAYS, today + 2 - seconds / DAY_SECONDS));
    boolean date = column.type().equals("date");
    String then = daysAgo(age, date);
    return switch (random.index(10, 2, 3, 1, 1)) {
      case 0 -> name + random.pick(List.of(" > ", " >= ")) + then;
      case 1 -> name + " < " + then;
      case 2 ->
          name
              + " BETWEEN "
              + then
              + " AND "
              + daysAgo(age - 2 - random.wholeLogUniform(1, 90), date);
      case 3 -> "date_trunc('month', " + name + ") = date_trunc('month', " + then + ")";
      default -> "extract(month FROM " + name + ") = " + random.between(1, 12);
    };
  }

  private static String daysAgo(long days, boolean date) {
    return date ? "current_date - " + days : "now() - interval '" + days + " days'";
  }

  private String text(String name, String word, Optional<String> value) {
    String whole = Quotes.literal(value.filter(it -> it.length() <= LONGEST_VALUE).orElse(word));
    return switch (random.index(3, 2, 2, 3, 2, 1)) {
      case 0 -> name + (value.orElse("").startsWith(word) ? " ~ '^" : " ~* '") + word + "'";
      case 1 -> name + " ~* '(" + word + "|" + word.substring(0, 2) + "[0-9]+)'";
      case 2 ->
          "to_tsvector('english', " + name + ") @@ plainto_tsquery('english', '" + word + "')";
      case 3 -> "lower(" + name + ") = lower(" + whole + ")";
      case 4 -> "coalesce(" + name + ", '') " + (random.chance(0.7) ? "= " : "<> ") + whole;
      default -> "length(" + name + ") >= " + value.orElse(word).length();
    };
  }

  private String number(String name, Table.Column column, String value) {
    String bound = ColumnLiterals.sql(ColumnLiterals.of(column, value));
    return random.chance(0.5)
        ? "coalesce(" + name + ", 0) >= " + bound
        : "CASE WHEN " + name + " >= " + bound + " THEN 1 ELSE 0 END = " + random.between(0, 1);
  }

  private String array(String name, String value) {
    List<String> elements =
        ELEMENT
            .matcher(value)
            .results()
            .map(it -> it.group())
            .filter(it -> !it.equals("NULL"))
            .toList();
    if (elements.isEmpty()) {
      return "cardinality(" + name + ") >= " + random.between(0, 2);
    }
    String one = random.pick(elements);
    return switch (random.index(5, 3, 3)) {
      case 0 -> name + " @> '{" + one + "}'";
      case 1 -> name + " && '{" + one + "," + random.pick(elements) + "}'";
      default -> "'" + one + "' = ANY (" + name + ")";
    };
  }

  /** A string, number or boolean in a document, and the keys that lead to it. */
  private record Field(List<String> path, String text, boolean string) {}

  private String json(String name, List<Field> fields) {
    Field field = fields.isEmpty() ? new Field(List.of("name"), "none", true) : random.pick(fields);
    List<String> path = field.path();
    String value = Quotes.literal(field.text());
    String contained = field.string() ? '"' + field.text() + '"' : field.text();
    for (int i = path.size() - 1; i >= 0; i--) {
      contained = "{\"" + path.get(i) + "\": " + contained + "}";
    }
    return switch (random.index(6, 3, 2)) {
      case 0 ->
          path.size() == 1
              ? name + " ->> '" + path.get(0) + "' = " + value
              : name + " #>> '{" + String.join(",", path) + "}' = " + value;
      case 1 -> name + " @> " + Quotes.literal(contained);
      default -> name + " ? '" + path.get(0) + "'";
    };
  }

  /** Finds the fields whose keys and values need no escaping. */
  private static List<Field> fields(String document) {
    List<Field> fields = new ArrayList<>();
    List<String> path = new ArrayList<>();
    try (JsonParser json = JSON.createParser(document)) {
      boolean object = json.nextToken() == JsonToken.START_OBJECT;
      for (JsonToken token = json.nextValue(); object && token != null; token = json.nextValue()) {
        if (token == JsonToken.END_OBJECT) {
          path = path.subList(0, Math.max(0, path.size() - 1));
          continue;
        }
        List<String> longer = Stream.concat(path.stream(), Stream.of(json.currentName())).toList();
        if (token == JsonToken.START_ARRAY || !json.currentName().matches("\\w+")) {
          json.skipChildren();
        } else if (token == JsonToken.START_OBJECT) {
          path = longer;
        } else if (json.getText().matches("[\\w .:+-]{1," + LONGEST_VALUE + "}")) {
          fields.add(new Field(longer, json.getText(), token == JsonToken.VALUE_STRING));
        }
      }
      return fields;
    } catch (IOException e) {
      // A long document may have been sampled only in part.
      return fields;
    }
  }
}
