package dev.plancast.internal.explain;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.PlpgsqlBlock;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.ValueText;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The text of a prepared statement's generic plan, with a placeholder for each value. Immutable.
 *
 * @param types those of the statement's parameters
 */
record GenericPlan(String json, List<String> types, long explainedAt) {
  /**
   * Before PostgreSQL 17, a plan prints the results of its initplans as $0, $1 and so on. So many
   * unused parameters come before the statement's own, to tell those apart.
   */
  private static final int UNUSED = 100;

  private static final Pattern PRUNED = Pattern.compile("\"Subplans Removed\": [1-9]");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\(\\$(\\d{3,5})\\)::|\\$(\\d{3,5})");

  /**
   * Asks the server, which runs nothing and leaves the application's own statement alone.
   *
   * @param types the parameters' types as the server names them, or none to have them inferred
   */
  static GenericPlan ask(
      Query query, List<String> types, String explain, Probe probe, Deadline deadline)
      throws SQLException, NotEstimableException {
    String shifted = probe.toNative("? ".repeat(UNUSED) + query.command().text()).nativeSql;
    String lastUnused = "$" + UNUSED;
    List<String> declared = new ArrayList<>(Collections.nCopies(UNUSED, "bool"));
    declared.addAll(types);
    List<@Nullable String> input = new ArrayList<>();
    input.add(
        "("
            + String.join(",", declared)
            + ") AS"
            + shifted.substring(shifted.indexOf(lastUnused) + lastUnused.length()));
    input.add(explain);
    input.addAll(Collections.nCopies(UNUSED, null));
    // The executor prunes partitions by these, and EXPLAIN shows that.
    query.parameters().forEach(value -> input.add(ValueText.of(value)));
    List<String> output = probe.run(PlpgsqlBlock.GENERIC_PLAN, input, deadline);
    return new GenericPlan(
        output.get(0), List.copyOf(output.subList(UNUSED + 1, output.size())), System.nanoTime());
  }

  /** Tells whether it was pruned for the values that it was asked with, and holds for no others. */
  boolean isPruned() {
    return PRUNED.matcher(json).find();
  }

  /** Returns the text with a statement's values written in, so that samples can judge them. */
  String withValues(List<Parameter> values) {
    return PLACEHOLDER
        .matcher(json)
        .replaceAll(
            found -> {
              boolean cast = found.group(1) != null;
              int index = Integer.parseInt(found.group(cast ? 1 : 2)) - UNUSED - 1;
              String literal =
                  index >= 0 && index < Math.min(values.size(), types.size())
                      ? literal(values.get(index))
                      : null;
              return Matcher.quoteReplacement(
                  literal == null
                      ? found.group()
                      : literal + "::" + (cast ? "" : inJson(types.get(index))));
            });
  }

  private static @Nullable String literal(Parameter value) {
    String text = ValueText.of(value);
    if (text == null) {
      return ValueText.isNull(value) ? "NULL" : null;
    }
    return inJson(Quotes.asInPlans(text));
  }

  private static String inJson(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\') {
        escaped.append("\\u00").append(HexFormat.of().toHexDigits((byte) c));
      } else {
        escaped.append(c);
      }
    }
    return escaped.toString();
  }
}
