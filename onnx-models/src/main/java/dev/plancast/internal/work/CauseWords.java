package dev.plancast.internal.work;

import dev.plancast.internal.plan.PlanNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;

/** The parts of a plan, as a user who wrote the SQL would name them. */
final class CauseWords {
  private static final Map<String, String> OPERATORS =
      Map.of(
          "~~", "LIKE",
          "~~*", "ILIKE",
          "!~~", "NOT LIKE",
          "!~~*", "NOT ILIKE",
          "~", "a regular expression",
          "~*", "a regular expression",
          "!~", "a regular expression",
          "!~*", "a regular expression");

  /** An estimate has no more digits that are true. */
  private static final MathContext DIGITS = new MathContext(2);

  private CauseWords() {}

  /** Names a function, an operator or a cast, as {@code EvaluationTree} has read it. */
  static String call(String name) {
    return name.startsWith("::")
        ? "a cast to " + name.substring(2)
        : OPERATORS.getOrDefault(name, name);
  }

  static String count(double value) {
    BigDecimal whole = BigDecimal.valueOf(Math.round(value));
    return String.format(Locale.ROOT, "%,.0f", whole.round(DIGITS));
  }

  static String rows(double value) {
    return count(value) + (Math.round(value) == 1 ? " row" : " rows");
  }

  /** Names the first table that a node's rows come from. */
  static String table(NodeWork side) {
    PlanNode.Target target = side.node().target();
    if (!target.relation().isEmpty() || !target.alias().isEmpty()) {
      return target.relation().isEmpty() ? target.alias() : target.relation();
    }
    return side.children().stream()
        .filter(child -> child.node().isInput())
        .findFirst()
        .map(CauseWords::table)
        .orElse("a sub-query");
  }
}
