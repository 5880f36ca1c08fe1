package dev.plancast.training.generate;

import static java.util.stream.Collectors.joining;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.workload.ColumnLiterals;
import dev.plancast.training.workload.ConditionText;
import java.util.List;
import java.util.stream.Stream;

/** Reads and writes the generator's conditions: AND/OR trees of tests of one table's columns. */
final class FilterSql {

  private FilterSql() {}

  static Stream<Predicate> leaves(Predicate condition) {
    if (condition instanceof Predicate.And and) {
      return and.terms().stream().flatMap(FilterSql::leaves);
    }
    return condition instanceof Predicate.Or or
        ? or.terms().stream().flatMap(FilterSql::leaves)
        : Stream.of(condition);
  }

  /** Returns the names of the columns that a condition tests. */
  static Stream<String> columns(Predicate condition) {
    return leaves(condition)
        .flatMap(
            leaf ->
                leaf instanceof Predicate.Opaque text
                    ? ConditionText.columns(text).stream()
                    : Stream.of(column(leaf)));
  }

  /** Returns the name of the column that a comparison or a test for null tests. */
  static String column(Predicate leaf) {
    Expression tested =
        leaf instanceof Predicate.Comparison comparison
            ? comparison.left()
            : leaf instanceof Predicate.Quantified list
                ? list.left()
                : ((Predicate.NullTest) leaf).operand();
    return ((Expression.Column) tested).name();
  }

  static String sql(Predicate condition, String alias) {
    if (condition instanceof Predicate.And and) {
      return group(and.terms(), " AND ", alias);
    }
    if (condition instanceof Predicate.Or or) {
      return group(or.terms(), " OR ", alias);
    }
    if (condition instanceof Predicate.Opaque text) {
      return "(" + ConditionText.sql(text, alias) + ")";
    }
    String column = FromItem.column(alias, column(condition));
    if (condition instanceof Predicate.Comparison test) {
      return column + " " + keyword(test.operator()) + " " + value(test.right());
    }
    if (condition instanceof Predicate.Quantified list) {
      return column
          + (list.all() ? " NOT IN " : " IN ")
          + list.values().stream().map(FilterSql::value).collect(joining(", ", "(", ")"));
    }
    return column + (((Predicate.NullTest) condition).negated() ? " IS NOT NULL" : " IS NULL");
  }

  static boolean isRange(Operator operator) {
    return !operator.isPattern() && operator != Operator.EQUAL && operator != Operator.NOT_EQUAL;
  }

  private static String group(List<Predicate> terms, String connective, String alias) {
    return terms.stream().map(term -> sql(term, alias)).collect(joining(connective, "(", ")"));
  }

  private static String keyword(Operator operator) {
    return operator.isPattern() ? operator.name().replace('_', ' ') : operator.symbol();
  }

  private static String value(Expression value) {
    return value instanceof Expression.Constant constant ? ColumnLiterals.sql(constant) : "NULL";
  }
}
