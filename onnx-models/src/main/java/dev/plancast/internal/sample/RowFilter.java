package dev.plancast.internal.sample;

import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;

/**
 * Applies a condition to a sample. Rows where it is false are found as directly as rows where it is
 * true, so that those where it is unknown are in neither set. Safe to share between threads.
 */
final class RowFilter {

  final SampleExpressions expressions;
  private final Comparisons comparisons;
  private final int size;

  RowFilter(SampleExpressions expressions) {
    this.expressions = expressions;
    comparisons = new Comparisons(expressions);
    size = expressions.rows();
  }

  /** Returns a new set of the rows for which a condition has the given truth. */
  long[] rows(Predicate predicate, boolean truth) {
    if (predicate instanceof Predicate.Comparison it) {
      return comparisons.rows(it.left(), truth ? it.operator() : negate(it.operator()), it.right());
    }
    if (predicate instanceof Predicate.And and) {
      return combine(and.terms(), truth, truth);
    }
    if (predicate instanceof Predicate.Or or) {
      return combine(or.terms(), truth, !truth);
    }
    if (predicate instanceof Predicate.Not not) {
      return rows(not.term(), !truth);
    }
    if (predicate instanceof Predicate.Quantified it) {
      Operator operator = truth ? it.operator() : negate(it.operator());
      return quantify(it.left(), operator, it.all() == truth, it.values());
    }
    if (predicate instanceof Predicate.NullTest test) {
      Codes codes = expressions.column(test.operand()).codes;
      return test.negated() == truth ? codes.between(1, Integer.MAX_VALUE) : codes.between(0, 1);
    }
    throw new InexactEvaluationException();
  }

  private long[] combine(List<Predicate> terms, boolean truth, boolean all) {
    long[] rows = all ? Bits.all(size) : Bits.none(size);
    for (Predicate term : terms) {
      rows = all ? Bits.and(rows, rows(term, truth)) : Bits.or(rows, rows(term, truth));
    }
    return rows;
  }

  private long[] quantify(
      Expression left, Operator operator, boolean all, List<Expression> values) {
    if (operator == (all ? Operator.NOT_EQUAL : Operator.EQUAL)
        && !values.isEmpty()
        && !(left instanceof Expression.Constant)
        && values.stream().allMatch(Expression.Constant.class::isInstance)) {
      return comparisons.listed(left, values, !all);
    }
    long[] rows = all ? Bits.all(size) : Bits.none(size);
    for (Expression value : values) {
      long[] matched = comparisons.rows(left, operator, value);
      rows = all ? Bits.and(rows, matched) : Bits.or(rows, matched);
    }
    return rows;
  }

  private static Operator negate(Operator operator) {
    return switch (operator) {
      case EQUAL -> Operator.NOT_EQUAL;
      case NOT_EQUAL -> Operator.EQUAL;
      case LESS -> Operator.GREATER_OR_EQUAL;
      case LESS_OR_EQUAL -> Operator.GREATER;
      case GREATER -> Operator.LESS_OR_EQUAL;
      case GREATER_OR_EQUAL -> Operator.LESS;
      case LIKE -> Operator.NOT_LIKE;
      case NOT_LIKE -> Operator.LIKE;
      case ILIKE -> Operator.NOT_ILIKE;
      case NOT_ILIKE -> Operator.ILIKE;
    };
  }
}
