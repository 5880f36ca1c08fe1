package dev.plancast.training.check;

import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.internal.sql.SqlTokens.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A statement, and the places in it where a value is compared with something. These slots are
 * numbered from 0. One value that is compared with one name twice has one slot. Immutable.
 */
final class ValueSlots {
  /** Up to PostgreSQL 16, a plan also prints the results of its sub-queries as $0, $1 and so on. */
  private static final int UNUSED_PARAMETERS = 100;

  private static final String[] COMPARISONS = {"=", "<", "<=", ">", ">=", "between"};

  private final SqlTokens tokens;
  private final Map<Integer, Integer> slotOfToken = new HashMap<>();
  private final List<Integer> firstTokens = new ArrayList<>();

  ValueSlots(String sql) {
    tokens = SqlTokens.of(sql);
    Map<String, Integer> slots = new HashMap<>();
    int listDepth = Integer.MAX_VALUE;
    boolean between = false;
    for (int i = 0; i < tokens.size(); i++) {
      listDepth = tokens.depth(i) < listDepth ? Integer.MAX_VALUE : listDepth;
      if (!tokens.isValue(i)) {
        between = tokens.is(i, "between") || (between && !tokens.is(i - 1, "and"));
        continue;
      }
      int operator = i - 1;
      while (tokens.is(operator, "(", "[", "array", "any", "lower", "upper", "cast")) {
        operator--;
      }
      boolean opensList = tokens.is(operator, "in") || tokens.is(i - 1, "[");
      if (tokens.is(operator, COMPARISONS)
          || tokens.is(operator, "in")
          || (between && tokens.is(operator, "and"))
          || (tokens.is(i - 1, ",") && tokens.depth(i) == listDepth)
          || (tokens.is(i + 1, COMPARISONS) && tokens.is(i - 1, "where", "and", "or", "("))) {
        listDepth = opensList ? tokens.depth(i) : listDepth;
        int slot = slots.computeIfAbsent(identity(i, operator), key -> slots.size());
        slotOfToken.put(i, slot);
        if (slot == firstTokens.size()) {
          firstTokens.add(i);
        }
      }
      between &= !tokens.is(operator, "and");
    }
  }

  int count() {
    return firstTokens.size();
  }

  /** Returns the value that a slot has in the statement, unless that is a placeholder. */
  Optional<String> written(int slot) {
    int token = firstTokens.get(slot);
    return tokens.kind(token) == Kind.PLACEHOLDER
        ? Optional.empty()
        : Optional.of(tokens.value(token));
  }

  /** Returns the statement with other SQL in some slots. */
  String with(Map<Integer, String> values) {
    return tokens.replace(i -> slotOfToken.containsKey(i) ? values.get(slotOfToken.get(i)) : null);
  }

  /**
   * What follows the name in a PREPARE that has a parameter for each slot.
   *
   * @param parameters how many it takes
   */
  record Prepared(String definition, int parameters) {}

  /** Gives any other placeholder a parameter too, or else a value that needs no type. */
  Prepared prepared(boolean allPlaceholders) {
    Map<String, Integer> others = new HashMap<>();
    String sql =
        tokens.replace(
            i -> {
              Integer slot = slotOfToken.get(i);
              if (slot != null) {
                return parameter(slot);
              } else if (tokens.kind(i) != Kind.PLACEHOLDER) {
                return null;
              }
              return allPlaceholders && !tokens.is(i + 1, "is")
                  ? parameter(others.computeIfAbsent("" + i, key -> count() + others.size()))
                  : "'1'";
            });
    return new Prepared(
        "(" + "int, ".repeat(UNUSED_PARAMETERS - 1) + "int) AS " + sql,
        UNUSED_PARAMETERS + count() + others.size());
  }

  /** Returns the slot that a plan of {@link #prepared} prints as this text, or -1. */
  int slotOf(String printed) {
    int slot =
        printed.matches("\\$\\d{1,9}")
            ? Integer.parseInt(printed.substring(1)) - UNUSED_PARAMETERS - 1
            : -1;
    return slot >= 0 && slot < count() ? slot : -1;
  }

  /** The first column of an ORDER BY that a LIMIT follows. */
  record PageOrder(String column, boolean descending) {}

  Optional<PageOrder> pageOrder() {
    int order = tokens.find(0, "order");
    int column = tokens.is(order + 3, ".") ? order + 4 : order + 2;
    return tokens.find(order, "limit", "fetch") < tokens.size()
        ? Optional.of(new PageOrder(tokens.name(column), tokens.is(column + 1, "desc")))
        : Optional.empty();
  }

  private static String parameter(int slot) {
    return "$" + (UNUSED_PARAMETERS + slot + 1);
  }

  private String identity(int value, int operator) {
    if (tokens.kind(value) == Kind.PLACEHOLDER) {
      return tokens.is(value, "?") ? "?" + value : tokens.at(value);
    } else if (operator != value - 1 || tokens.name(operator - 1).isEmpty()) {
      return "at " + value;
    }
    // In a test, the ids of unrelated rows are often equal.
    int from = tokens.is(operator - 1, "id") ? operator - 3 : operator - 1;
    return tokens.source(Math.max(0, from), value + 1);
  }
}
