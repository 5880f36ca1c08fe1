package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a condition says of the columns of one scan. Immutable.
 *
 * @param values for each column that must equal one of some values, those values
 * @param expressions how many different expressions of its columns must each equal one value
 * @param others the columns of all the other terms
 */
record ScanEqualities(Map<String, List<Expression>> values, int expressions, Set<String> others) {
  /**
   * Reads terms that must all hold.
   *
   * @param patterns the columns whose equality holds only for the pattern that was planned
   */
  static ScanEqualities of(List<Predicate> terms, PlanNode scan, Set<String> patterns) {
    Map<String, List<Expression>> values = new HashMap<>();
    Set<Expression> expressions = new HashSet<>();
    Set<String> others = new HashSet<>();
    for (Predicate term : terms) {
      Equality equality = equality(term, scan);
      if (equality == null || columns(equality.own).anyMatch(c -> patterns.contains(c.name()))) {
        columns(term).filter(c -> isOwn(c, scan)).forEach(c -> others.add(c.name()));
      } else if (equality.own instanceof Expression.Column column) {
        // Of two lists for one column, the first is a bound whatever their lengths are next time.
        values.putIfAbsent(column.name(), equality.values);
      } else if (equality.values.size() == 1 && term instanceof Predicate.Comparison) {
        expressions.add(equality.own);
      }
    }
    return new ScanEqualities(values, expressions.size(), others);
  }

  /** Tells whether it says only that columns equal settings, as a tenant's row policy does. */
  boolean areAllSettings() {
    return !values.isEmpty()
        && others.isEmpty()
        && values.values().stream().flatMap(List::stream).allMatch(ScanEqualities::isSetting);
  }

  private static boolean isSetting(Expression value) {
    return value instanceof Expression.Cast cast
        ? isSetting(cast.operand())
        : value instanceof Expression.Call call && call.name().equals("current_setting");
  }

  /** Returns every column that a condition names, as far as it was understood. */
  static Stream<Expression.Column> columns(Predicate predicate) {
    if (predicate instanceof Predicate.And and) {
      return and.terms().stream().flatMap(ScanEqualities::columns);
    } else if (predicate instanceof Predicate.Or or) {
      return or.terms().stream().flatMap(ScanEqualities::columns);
    } else if (predicate instanceof Predicate.Not not) {
      return columns(not.term());
    } else if (predicate instanceof Predicate.Comparison comparison) {
      return Stream.concat(columns(comparison.left()), columns(comparison.right()));
    } else if (predicate instanceof Predicate.NullTest test) {
      return columns(test.operand());
    }
    return predicate instanceof Predicate.Quantified list ? columns(list.left()) : Stream.empty();
  }

  static Stream<Expression.Column> columns(Expression expression) {
    if (expression instanceof Expression.Cast cast) {
      return columns(cast.operand());
    } else if (expression instanceof Expression.Call call) {
      return call.arguments().stream().flatMap(ScanEqualities::columns);
    }
    return expression instanceof Expression.Column column ? Stream.of(column) : Stream.empty();
  }

  private static @Nullable Equality equality(Predicate term, PlanNode scan) {
    if (term instanceof Predicate.Quantified list) {
      boolean isIn = list.operator() == Operator.EQUAL && !list.all();
      return isIn ? equality(list.left(), list.values(), scan) : null;
    } else if (term instanceof Predicate.Comparison pair
        && pair.operator() == Operator.EQUAL
        && !pair.isTest()) {
      Equality asWritten = equality(pair.left(), List.of(pair.right()), scan);
      return asWritten != null ? asWritten : equality(pair.right(), List.of(pair.left()), scan);
    }
    return null;
  }

  private static @Nullable Equality equality(
      Expression side, List<Expression> values, PlanNode scan) {
    boolean given = values.stream().allMatch(value -> isGiven(value, scan));
    return given && columns(side).anyMatch(column -> isOwn(column, scan))
        ? new Equality(uncast(side), values)
        : null;
  }

  /** Tells whether an expression has one value for all the rows of a scan. */
  private static boolean isGiven(Expression value, PlanNode scan) {
    if (value instanceof Expression.Cast cast) {
      return isGiven(cast.operand(), scan);
    } else if (value instanceof Expression.Call call) {
      return !call.arguments().isEmpty()
          && call.arguments().stream().allMatch(argument -> isGiven(argument, scan));
    } else if (value instanceof Expression.Unknown unknown) {
      return unknown.text().startsWith("$") || unknown.text().startsWith("(InitPlan");
    }
    return !(value instanceof Expression.Column column && isOwn(column, scan));
  }

  private static boolean isOwn(Expression.Column column, PlanNode scan) {
    return column.alias().isEmpty() || column.alias().equals(scan.target().alias());
  }

  /** A varchar is compared as text. */
  private static Expression uncast(Expression expression) {
    return expression instanceof Expression.Cast cast && cast.type().equals("text")
        ? cast.operand()
        : expression;
  }

  private record Equality(Expression own, List<Expression> values) {}
}
