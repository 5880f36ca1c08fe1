package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.text.Keyword;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Finds the rows for which a comparison is true, as a new set. Safe to share between threads. */
final class Comparisons {

  private static final int REMEMBERED = 64;

  private final Operands operands;
  private final Memo<long[]> slow = new Memo<>(REMEMBERED);

  Comparisons(Operands operands) {
    this.operands = operands;
  }

  long[] rows(Expression left, Operator operator, Expression right) {
    return switch (operator) {
      case LIKE, NOT_LIKE, ILIKE, NOT_ILIKE ->
          remembered(left, operator, right, () -> like(left, operator, right));
      default ->
          right instanceof Expression.Constant constant
              ? againstConstant(operands.column(left), operator, Term.of(constant))
              : remembered(left, operator, right, () -> general(left, operator, right));
    };
  }

  /** Finds the rows that are IN a list of constants, or else those that are NOT IN it. */
  long[] listed(Expression left, List<Expression> constants, boolean in) {
    ColumnSample column = operands.column(left);
    BitSet codes = new BitSet(column.distinct() + 1);
    for (Expression constant : constants) {
      Term term = operands.term(constant);
      Object value = term.at(0);
      if (value == null && !in) {
        return Bits.none(operands.rows());
      }
      int code = value == null ? 0 : column.dictionary.search(value, term.type());
      if (code > 0) {
        codes.set(code);
      }
    }
    return holding(column, codes, in);
  }

  private long[] remembered(
      Expression left, Operator operator, Expression right, Supplier<long[]> work) {
    return slow.get(new Predicate.Comparison(left, operator, right), work).clone();
  }

  private static long[] againstConstant(ColumnSample column, Operator operator, Term constant) {
    Codes codes = column.codes;
    Object value = constant.at(0);
    if (value == null) {
      return Bits.none(codes.size());
    }
    requireOrder(operator, column.type(), column.collation);
    int found = column.dictionary.search(value, constant.type());
    int equal = Math.abs(found);
    int above = found > 0 ? equal + 1 : equal;
    return switch (operator) {
      case LESS -> codes.between(1, equal);
      case LESS_OR_EQUAL -> codes.between(1, above);
      case GREATER -> codes.between(above, Integer.MAX_VALUE);
      case GREATER_OR_EQUAL -> codes.between(equal, Integer.MAX_VALUE);
      case EQUAL -> codes.between(equal, above);
      default -> Bits.andNot(codes.between(1, Integer.MAX_VALUE), codes.between(equal, above));
    };
  }

  private long[] general(Expression left, Operator operator, Expression right) {
    Term first = operands.term(left);
    Term second = operands.term(right);
    if (second.columns().isEmpty()) {
      return againstConstant(operands.column(left), operator, second);
    }
    requireOrder(operator, first.type(), Term.collation(Term.columns(List.of(first, second))));
    Comparator<Object> order = first.type().orderAgainst(second.type());
    IntPredicate holds =
        switch (operator) {
          case LESS -> sign -> sign < 0;
          case LESS_OR_EQUAL -> sign -> sign <= 0;
          case GREATER -> sign -> sign > 0;
          case GREATER_OR_EQUAL -> sign -> sign >= 0;
          case EQUAL -> sign -> sign == 0;
          default -> sign -> sign != 0;
        };
    return Bits.where(
        operands.rows(),
        row -> {
          Object a = first.at(row);
          Object b = second.at(row);
          return a != null && b != null && holds.test(order.compare(a, b));
        });
  }

  private static void requireOrder(Operator operator, SqlType type, Collation collation) {
    boolean ordered = type.kind == Table.Kind.TEXT ? collation.byteOrder() : type != SqlType.LABEL;
    Inexact.unless(ordered || operator == Operator.EQUAL || operator == Operator.NOT_EQUAL);
  }

  private long[] like(Expression left, Operator operator, Expression right) {
    boolean folded = Keyword.ignoresCase(operator);
    ColumnSample column = operands.likeSubject(left, folded);
    Term term = operands.term(right);
    Inexact.unless(term.columns().isEmpty() && term.type() == SqlType.TEXT);
    if (!(term.at(0) instanceof String text)) {
      return Bits.none(operands.rows());
    }
    LikePattern pattern = new LikePattern(folded ? column.collation.lower(text) : text);
    boolean wanted = operator == Operator.LIKE || operator == Operator.ILIKE;
    return holding(column, pattern.codes(column.dictionary), wanted);
  }

  private static long[] holding(ColumnSample column, BitSet codes, boolean wanted) {
    long[] rows = column.codes.in(codes);
    return wanted ? rows : Bits.andNot(column.codes.between(1, Integer.MAX_VALUE), rows);
  }
}
