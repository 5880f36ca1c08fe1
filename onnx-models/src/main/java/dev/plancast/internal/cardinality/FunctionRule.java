package dev.plancast.internal.cardinality;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.PredicateParser;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out the rows of set-returning functions from their constant or bound arguments, which a
 * verbose plan shows. For most, the planner assumes 100 or 1,000 rows whatever the arguments.
 */
final class FunctionRule {

  private static final JsonFactory JSON = new JsonFactory();

  /** A pattern that is a plain separator, perhaps with white space around it. */
  private static final Pattern SEPARATOR =
      Pattern.compile("(?:\\\\s[*+]?)*+([,;: ]?)(?:\\\\s[*+]?)*+");

  private FunctionRule() {}

  /** Tells whether a node calls set-returning functions in its select list. */
  static boolean isProjectSet(PlanNode node) {
    return node.type().equals("ProjectSet");
  }

  static NodeOutput scan(NodeInput input) {
    PlanNode node = input.node();
    OptionalDouble rows = longest(node.computed().call());
    if (rows.isEmpty()) {
      return input.scaled();
    }
    int terms = node.conditions().filter().conjuncts().size();
    // The planner charges 0.01 for each row that it expects, and a quarter of that for each test.
    double expected =
        (node.planned().totalCost() - node.planned().startupCost()) / (0.01 + 0.0025 * terms);
    double kept = terms == 0 ? 1 : Math.min(1, input.plannedRows() / Math.max(1, expected));
    double all = rows.getAsDouble();
    return NodeOutput.of(kept * all, all)
        .from(null, terms == 0 ? new Count(all, Integer.MAX_VALUE, true) : null)
        .withUnjudged(terms);
  }

  static NodeOutput project(NodeInput input) {
    NodeOutput planned = input.scaled();
    OptionalDouble each = longest(input.node().computed().output());
    return each.isEmpty()
        ? planned
        : NodeOutput.of(planned.read() * each.getAsDouble(), planned.read());
  }

  /** Functions side by side give as many rows as the longest. */
  private static OptionalDouble longest(String printed) {
    return PredicateParser.parseKeys(printed).stream()
        .flatMapToDouble(call -> rows(call).stream())
        .max();
  }

  private static OptionalDouble rows(Expression expression) {
    if (!(expression instanceof Call call) || call.arguments().isEmpty()) {
      return OptionalDouble.empty();
    }
    List<Expression> arguments = call.arguments();
    if (call.name().equals("generate_series") && arguments.size() > 1) {
      Expression step = arguments.size() > 2 ? arguments.get(2) : Series.ONE;
      return Series.length(arguments.get(0), arguments.get(1), step);
    }
    String text = text(arguments.get(0));
    String second = arguments.size() > 1 ? text(arguments.get(1)) : null;
    if (text == null) {
      return OptionalDouble.empty();
    }
    return switch (call.name().replaceFirst("^jsonb_", "json_")) {
      case "json_array_elements",
          "json_array_elements_text",
          "json_each",
          "json_each_text",
          "json_object_keys",
          "json_to_recordset" ->
          members(text);
      case "string_to_table" -> second == null ? OptionalDouble.empty() : pieces(text, second);
      case "regexp_split_to_table" -> {
        Matcher plain = SEPARATOR.matcher(second == null || second.isEmpty() ? "?" : second);
        yield plain.matches()
            ? pieces(text, plain.group(1).isEmpty() ? " " : plain.group(1))
            : OptionalDouble.empty();
      }
      default -> OptionalDouble.empty();
    };
  }

  private static OptionalDouble pieces(String text, String separator) {
    int removed = text.length() - text.replace(separator, "").length();
    return OptionalDouble.of(1 + (double) removed / Math.max(1, separator.length()));
  }

  /** Counts the elements of a JSON array, or the members of an object. */
  private static OptionalDouble members(String json) {
    try (JsonParser in = JSON.createParser(json)) {
      int members = 0;
      in.nextToken();
      for (JsonToken token = in.nextToken();
          token != null && !token.isStructEnd();
          token = in.nextToken()) {
        members += token == JsonToken.FIELD_NAME ? 0 : 1;
        in.skipChildren();
      }
      return OptionalDouble.of(members);
    } catch (IOException e) {
      return OptionalDouble.empty();
    }
  }

  private static @Nullable String text(Expression argument) {
    return argument instanceof Expression.Cast cast
        ? text(cast.operand())
        : argument instanceof Constant constant ? constant.text() : null;
  }
}
