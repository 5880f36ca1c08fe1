package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.workload.LoggedStatement.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.BooleanValue;
import net.sf.jsqlparser.expression.CastExpression;
import net.sf.jsqlparser.expression.DoubleValue;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ComparisonOperator;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.LikeExpression;

/** Reads a logged condition that compares one table's columns with values. */
final class FilterReader {

  private static final Map<String, Operator> OPERATORS =
      Map.of(
          "=", Operator.EQUAL,
          "<>", Operator.NOT_EQUAL,
          "!=", Operator.NOT_EQUAL,
          "<", Operator.LESS,
          "<=", Operator.LESS_OR_EQUAL,
          ">", Operator.GREATER,
          ">=", Operator.GREATER_OR_EQUAL);

  private final Scope scope;

  FilterReader(Scope scope) {
    this.scope = scope;
  }

  Optional<Filter> read(net.sf.jsqlparser.expression.Expression condition) {
    if (condition instanceof ExpressionList<?> parentheses && parentheses.size() == 1) {
      return read(parentheses.get(0));
    }
    if (condition instanceof AndExpression || condition instanceof OrExpression) {
      BinaryExpression both = (BinaryExpression) condition;
      return combine(
          read(both.getLeftExpression()),
          read(both.getRightExpression()),
          both instanceof AndExpression);
    }
    if (condition instanceof ComparisonOperator test
        && OPERATORS.containsKey(test.getStringExpression())) {
      return comparison(test);
    }
    if (condition instanceof LikeExpression like && like.getEscape() == null) {
      return operator(like)
          .flatMap(
              operator -> compare(like.getLeftExpression(), operator, like.getRightExpression()));
    }
    if (condition instanceof Between range && !range.isNot() && !range.isUsingSymmetric()) {
      return combine(
          compare(
              range.getLeftExpression(),
              Operator.GREATER_OR_EQUAL,
              range.getBetweenExpressionStart()),
          compare(
              range.getLeftExpression(), Operator.LESS_OR_EQUAL, range.getBetweenExpressionEnd()),
          true);
    }
    if (condition instanceof InExpression in
        && in.getRightExpression() instanceof ExpressionList<?> list) {
      return scope.resolve(in.getLeftExpression()).flatMap(column -> in(column, in.isNot(), list));
    }
    if (condition instanceof IsNullExpression test) {
      boolean negated = test.isNot() || test.isUseNotNull();
      return scope
          .resolve(test.getLeftExpression())
          .map(column -> filter(column, new Predicate.NullTest(name(column), negated)));
    }
    return Optional.empty();
  }

  private Optional<Filter> comparison(ComparisonOperator test) {
    String symbol = test.getStringExpression();
    if (symbol.equals("=")
        && test.getRightExpression() instanceof Function call
        && "any".equalsIgnoreCase(call.getName())
        && call.getParameters().get(0) instanceof StringValue array) {
      List<StringValue> elements =
          ArrayValues.elements(array.getNotExcapedValue()).stream()
              .flatMap(List::stream)
              .flatMap(Stream::ofNullable)
              .map(element -> new StringValue(Quotes.asInPlans(element)))
              .toList();
      return scope
          .resolve(test.getLeftExpression())
          .flatMap(column -> in(column, false, new ExpressionList<>(elements)));
    }
    Operator operator = Objects.requireNonNull(OPERATORS.get(symbol));
    return compare(test.getLeftExpression(), operator, test.getRightExpression())
        .or(() -> compare(test.getRightExpression(), mirrored(operator), test.getLeftExpression()));
  }

  private static Operator mirrored(Operator operator) {
    return switch (operator) {
      case LESS -> Operator.GREATER;
      case LESS_OR_EQUAL -> Operator.GREATER_OR_EQUAL;
      case GREATER -> Operator.LESS;
      case GREATER_OR_EQUAL -> Operator.LESS_OR_EQUAL;
      default -> operator;
    };
  }

  private static Optional<Operator> operator(LikeExpression like) {
    return switch (like.getLikeKeyWord()) {
      case LIKE -> Optional.of(like.isNot() ? Operator.NOT_LIKE : Operator.LIKE);
      case ILIKE -> Optional.of(like.isNot() ? Operator.NOT_ILIKE : Operator.ILIKE);
      default -> Optional.empty();
    };
  }

  private Optional<Filter> compare(
      net.sf.jsqlparser.expression.Expression left,
      Operator operator,
      net.sf.jsqlparser.expression.Expression right) {
    return scope
        .resolve(left)
        .flatMap(
            column ->
                value(column.column(), right)
                    .map(
                        value ->
                            filter(
                                column, new Predicate.Comparison(name(column), operator, value))));
  }

  private static Optional<Filter> in(
      Scope.Reference column, boolean negated, ExpressionList<?> list) {
    List<Expression> values =
        list.stream().flatMap(item -> value(column.column(), item).stream()).toList();
    Operator operator = negated ? Operator.NOT_EQUAL : Operator.EQUAL;
    return values.isEmpty() || values.size() < list.size()
        ? Optional.empty()
        : Optional.of(
            filter(column, new Predicate.Quantified(name(column), operator, negated, values)));
  }

  private static Optional<Expression> value(
      Table.Column column, net.sf.jsqlparser.expression.Expression value) {
    if (value instanceof CastExpression cast) {
      return value(column, cast.getLeftExpression());
    }
    if (value instanceof StringValue text && text.getPrefix() == null) {
      return Optional.of(ColumnLiterals.of(column, text.getNotExcapedValue()));
    }
    var unsigned =
        value instanceof SignedExpression signed && signed.getSign() == '-'
            ? signed.getExpression()
            : value;
    return unsigned instanceof LongValue
            || unsigned instanceof DoubleValue
            || value instanceof BooleanValue
        ? Optional.of(ColumnLiterals.of(column, value.toString()))
        : Optional.empty();
  }

  private static Optional<Filter> combine(
      Optional<Filter> left, Optional<Filter> right, boolean and) {
    if (left.isEmpty() || right.isEmpty() || !left.get().alias().equals(right.get().alias())) {
      return Optional.empty();
    }
    List<Predicate> terms = new ArrayList<>();
    for (Predicate side : List.of(left.get().predicate(), right.get().predicate())) {
      terms.addAll(
          and ? side.conjuncts() : side instanceof Predicate.Or or ? or.terms() : List.of(side));
    }
    Predicate both =
        and ? new Predicate.And(List.copyOf(terms)) : new Predicate.Or(List.copyOf(terms));
    return Optional.of(new Filter(left.get().alias(), left.get().table(), both));
  }

  private static Expression name(Scope.Reference column) {
    return new Expression.Column("", column.column().name());
  }

  private static Filter filter(Scope.Reference column, Predicate predicate) {
    return new Filter(column.relation().alias(), column.relation().table(), predicate);
  }
}
