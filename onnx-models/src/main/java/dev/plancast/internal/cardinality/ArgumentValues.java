package dev.plancast.internal.cardinality;

import dev.plancast.internal.function.Json;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds examples of the documents and arrays that set-returning functions take apart, where those
 * depend on the row. They come from the samples, from the statement's own constructors, or from the
 * elements of an earlier function. For one plan, visited in the order of its execution.
 */
final class ArgumentValues {
  /** This many sampled documents give a mean within about an eighth, and are quick to parse. */
  private static final int SAMPLED_ROWS = 64;

  /** Bounds the examples, which multiply at each level of nesting. */
  private static final int MOST_EXAMPLES = 1024;

  /** An element takes at least this many bytes of the value that holds it. */
  private static final double ELEMENT_BYTES = 4;

  /** What the planner takes a function to return, if it has no support function. */
  private static final double PLANNED_ELEMENTS = 100;

  private static final Pattern TAKES_APART =
      Pattern.compile("unnest|jsonb?_(array_elements|each)(_text)?|jsonb?_object_keys");

  /**
   * What is known of an expression's values.
   *
   * @param examples some of them, as {@link Json} holds them. {@code HIDDEN} stands for an unknown
   *     one.
   * @param bytes a ceiling on their mean size
   */
  record Values(List<Object> examples, double bytes) {
    static final Values UNKNOWN = new Values(List.of(), Double.POSITIVE_INFINITY);

    boolean areKnown() {
      return !examples.isEmpty() && !examples.contains(Json.Marker.HIDDEN);
    }

    /** Returns their mean number of elements, or without examples a ceiling on it. */
    double elements() {
      return areKnown()
          ? examples.stream().mapToInt(value -> elementsOf(value).size()).average().orElseThrow()
          : Math.max(1, bytes / ELEMENT_BYTES);
    }

    private Values takenApart() {
      return new Values(
          examples.stream()
              .flatMap(value -> elementsOf(value).stream())
              .limit(MOST_EXAMPLES)
              .toList(),
          bytes / Math.max(1, areKnown() ? elements() : Math.min(PLANNED_ELEMENTS, elements())));
    }

    private Values field(String step) {
      return new Values(examples.stream().map(value -> fieldOf(value, step)).toList(), bytes);
    }
  }

  private final Map<String, NodeOutput.Scan> scans = new HashMap<>();
  private final Map<String, Values> functions = new HashMap<>();
  private final Map<Column, Values> parsed = new HashMap<>();

  /** Tells whether a call gives one row for each element or member of its one argument. */
  static boolean takesApart(Call call) {
    return call.arguments().size() == 1 && TAKES_APART.matcher(call.name()).matches();
  }

  /** Notes the table that an alias stands for. */
  void addScan(String alias, NodeOutput.Scan scan) {
    scans.put(alias, scan);
  }

  /** Notes the function that an alias stands for. */
  void addFunction(String alias, Expression call) {
    functions.put(alias, of(call));
  }

  Values of(Expression expression) {
    if (expression instanceof Expression.Cast cast) {
      return of(cast.operand());
    } else if (expression instanceof Constant constant && constant.type().startsWith("json")) {
      return example(document(String.valueOf(constant.text())));
    } else if (expression instanceof Column column) {
      return ofColumn(column.alias().isEmpty() ? new Column(onlyAlias(), column.name()) : column);
    }
    return expression instanceof Call call ? computed(call) : Values.UNKNOWN;
  }

  private Values ofColumn(Column column) {
    NodeOutput.Scan scan = scans.get(column.alias());
    return scan == null
        ? functions.getOrDefault(column.alias(), Values.UNKNOWN)
        : parsed.computeIfAbsent(column, unused -> stored(scan, column.name()));
  }

  /**
   * A verbose plan prints columns without an alias if the statement reads only one table or
   * function.
   */
  private String onlyAlias() {
    Set<String> aliases = scans.isEmpty() ? functions.keySet() : scans.keySet();
    return aliases.size() == 1 ? aliases.iterator().next() : "";
  }

  private Values computed(Call call) {
    List<Expression> arguments = call.arguments();
    if (takesApart(call)) {
      return of(arguments.get(0)).takenApart();
    }
    return switch (call.name()) {
      case "->", "->>", "#>", "#>>" -> arguments.size() == 2 ? extracted(call) : Values.UNKNOWN;
      case "array", "json_build_array", "jsonb_build_array" ->
          example(arguments.stream().map(this::first).toList());
      case "json_build_object", "jsonb_build_object" -> example(object(arguments));
      case "coalesce", "to_json", "to_jsonb" ->
          arguments.isEmpty() ? Values.UNKNOWN : of(arguments.get(0));
      default -> Values.UNKNOWN;
    };
  }

  private Values extracted(Call call) {
    Values values = of(call.arguments().get(0));
    if (!(call.arguments().get(1) instanceof Constant key) || key.text() == null) {
      return new Values(List.of(), values.bytes());
    }
    if (!call.name().startsWith("#")) {
      return values.field(key.text());
    }
    for (String step : ArrayValues.elements(key.text()).orElse(List.of())) {
      values = values.field(String.valueOf(step));
    }
    return values;
  }

  private Map<Object, Object> object(List<Expression> keysAndValues) {
    Map<Object, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i + 1 < keysAndValues.size(); i += 2) {
      Object key = keysAndValues.get(i) instanceof Constant name ? String.valueOf(name.text()) : i;
      fields.put(key, first(keysAndValues.get(i + 1)));
    }
    return fields;
  }

  private Object first(Expression expression) {
    List<Object> examples = of(expression).examples();
    return examples.isEmpty() ? Json.Marker.HIDDEN : examples.get(0);
  }

  private static Values stored(NodeOutput.Scan scan, String name) {
    Integer width = scan.table().storage().widths().get(name);
    MatchingRows selection = scan.selection();
    ColumnSample column = selection == null ? null : selection.sample().column(name).orElse(null);
    List<Object> examples = new ArrayList<>();
    if (selection != null && column != null && column.form() == ColumnSample.Form.PLAIN) {
      for (int row : selection.pick(SAMPLED_ROWS).rows()) {
        examples.add(value(column, column.code(row)));
      }
    }
    return new Values(examples, width == null ? Double.POSITIVE_INFINITY : width);
  }

  private static Object value(ColumnSample column, int code) {
    if (code == 0) {
      return Json.Marker.NULL;
    }
    if (!column.declaredType().endsWith("[]")) {
      return document(column.text(code));
    }
    return ArrayValues.elements(column.text(code))
        .<Object>map(elements -> Collections.nCopies(elements.size(), Json.Marker.HIDDEN))
        .orElse(Json.Marker.HIDDEN);
  }

  private static Object document(String text) {
    return Json.read(text).orElse(Json.Marker.HIDDEN);
  }

  private static Values example(Object value) {
    return new Values(List.of(value), Double.POSITIVE_INFINITY);
  }

  private static List<Object> elementsOf(Object value) {
    if (value instanceof Map<?, ?> fields) {
      return List.copyOf(fields.values());
    } else if (value instanceof List<?> items) {
      return List.copyOf(items);
    }
    return value == Json.Marker.HIDDEN ? List.of(value) : List.of();
  }

  private static Object fieldOf(Object value, String step) {
    if (value instanceof Map<?, ?> fields) {
      Object field = fields.get(step);
      return field == null ? Json.Marker.NULL : field;
    }
    // Any element stands for the one at a given place.
    List<Object> elements = elementsOf(value);
    return elements.isEmpty() ? Json.Marker.NULL : elements.get(0);
  }
}
