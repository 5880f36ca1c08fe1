package dev.plancast.internal.cardinality;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out the rows of set-returning functions from their arguments, which a verbose plan shows.
 * For most, the planner assumes 100 or 1,000 rows whatever the arguments. For one plan.
 */
public final class FunctionRows {

  private static final JsonFactory JSON = new JsonFactory();

  /** A pattern that is a plain separator, perhaps with white space around it. */
  private static final Pattern SEPARATOR =
      Pattern.compile("(?:\\\\s[*+]?)*+([,;: ]?)(?:\\\\s[*+]?)*+");

  private static final Set<String> SPLITS = Set.of("regexp_split_to_table", "string_to_table");

  /**
   * A text is taken to be split into words, and to be a short sentence unless its size is known.
   */
  private static final double WORD_BYTES = 7;

  private static final double TEXT_BYTES = 100;

  private static final Pattern OTHER_SET_RETURNING =
      Pattern.compile("generate_\\w+|\\w+_to_(table|recordset)|regexp_matches|jsonb_path_query");

  private final ArgumentValues values = new ArgumentValues();

  /** The lists that functions unnest, by the functions' aliases. */
  private final Map<String, List<Expression>> lists = new HashMap<>();

  /** Notes the table that a scan reads, since a later function may take its values apart. */
  void addScan(String alias, NodeOutput.Scan scan) {
    values.addScan(alias, scan);
  }

  public NodeOutput scan(NodeInput input) {
    PlanNode node = input.node();
    List<Expression> calls = PredicateParser.parseKeys(node.computed().call());
    int terms = node.conditions().filter().conjuncts().size();
    // With a filter, only the cost shows how many rows the planner expects before it.
    double expected =
        terms == 0
            ? input.plannedRows()
            : (node.planned().totalCost() - node.planned().startupCost())
                / (PlannerCosts.ROW + PlannerCosts.OPERATOR * terms);
    Count all = longest(calls, expected);
    if (calls.size() == 1) {
      values.addFunction(node.target().alias(), calls.get(0));
      unnested(calls.get(0)).ifPresent(list -> lists.put(node.target().alias(), list));
    }
    if (all == null) {
      return input.scaled();
    }
    double kept = terms == 0 ? 1 : Math.min(1, input.plannedRows() / Math.max(1, expected));
    return NodeOutput.of(kept * all.rows(), all.rows())
        .from(null, terms == 0 && all.hits() > 0 ? all : null)
        .withUnjudged(terms);
  }

  /** Returns an equality with an element of an unnested list as an IN of all of its elements. */
  Predicate.@Nullable Quantified asList(Predicate.Comparison equal) {
    List<Expression> sides = List.of(equal.left(), equal.right());
    for (int i = 0; i < sides.size() && equal.operator() == Operator.EQUAL; i++) {
      List<Expression> list =
          sides.get(i) instanceof Expression.Column column
              ? lists.getOrDefault(column.alias(), List.of())
              : unnested(sides.get(i)).orElse(List.of());
      if (!list.isEmpty()) {
        return new Predicate.Quantified(sides.get(1 - i), Operator.EQUAL, false, list);
      }
    }
    return null;
  }

  public NodeOutput project(NodeInput input) {
    NodeOutput planned = input.scaled();
    List<Expression> calls = PredicateParser.parseKeys(input.node().computed().output());
    NodeRows below = input.outer();
    if (below != null && below.node().isProjectSet()) {
      // The select list repeats the calls whose results it only passes on.
      calls.removeAll(PredicateParser.parseKeys(below.node().computed().output()));
    }
    Count each = longest(calls, planned.rows() / Math.max(1, planned.read()));
    return each == null ? planned : NodeOutput.of(planned.read() * each.rows(), planned.read());
  }

  /**
   * Functions side by side give as many rows as the longest. Returns null if the planner's figure
   * for one that can't be counted is the most.
   */
  private @Nullable Count longest(List<Expression> calls, double planned) {
    Count longest = null;
    boolean allCounted = true;
    for (Expression expression : calls) {
      if (expression instanceof Call call && isSetReturning(call)) {
        Count rows = count(call, planned);
        allCounted &= rows != null;
        if (rows != null && (longest == null || rows.rows() > longest.rows())) {
          longest = rows;
        }
      }
    }
    return allCounted || (longest != null && longest.rows() > planned) ? longest : null;
  }

  private static boolean isSetReturning(Call call) {
    return ArgumentValues.takesApart(call) || OTHER_SET_RETURNING.matcher(call.name()).matches();
  }

  /**
   * Counts a call's rows. Where only its argument's size is known, returns the most that it can
   * hold, with no hits, if that is below the planner's figure.
   */
  private @Nullable Count count(Call call, double planned) {
    OptionalDouble exact = fromConstants(call);
    if (exact.isPresent()) {
      return new Count(exact.getAsDouble(), Integer.MAX_VALUE, true);
    }
    if (SPLITS.contains(call.name()) && !call.arguments().isEmpty()) {
      double bytes = values.of(call.arguments().get(0)).bytes();
      return new Count(
          Math.max(1, (Double.isFinite(bytes) ? bytes : TEXT_BYTES) / WORD_BYTES), 0, false);
    } else if (!ArgumentValues.takesApart(call)) {
      return null;
    }
    ArgumentValues.Values argument = values.of(call.arguments().get(0));
    if (argument.areKnown()) {
      return new Count(argument.elements(), argument.examples().size(), false);
    }
    return argument.elements() < planned ? new Count(argument.elements(), 0, false) : null;
  }

  private static OptionalDouble fromConstants(Call call) {
    if (call.arguments().isEmpty()) {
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

  /** Returns the elements that a call gives, if it unnests an array that the plan spells out. */
  public static Optional<List<Expression>> unnested(Expression expression) {
    return expression instanceof Call call
            && call.name().equals("unnest")
            && call.arguments().size() == 1
        ? ArrayValues.of(call.arguments().get(0))
        : Optional.empty();
  }
}
