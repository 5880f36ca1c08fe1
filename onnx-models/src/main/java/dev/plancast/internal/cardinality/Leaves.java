package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the columns, and the parts that aren't understood, in conditions. */
public final class Leaves {

  private static final Set<String> HARMLESS_CASTS =
      Set.of("text", "character varying", "bpchar", "bigint", "numeric", "double precision");

  private Leaves() {}

  /** Returns a predicate's columns and unknown expressions. An opaque term counts as unknown. */
  public static List<Expression> of(Predicate predicate) {
    List<Expression> leaves = new ArrayList<>();
    collect(predicate, leaves);
    return leaves;
  }

  /** Returns an expression's columns and unknown expressions. */
  static List<Expression> of(Expression expression) {
    List<Expression> leaves = new ArrayList<>();
    collect(expression, leaves);
    return leaves;
  }

  /** Returns the distinct constants of an equality or an IN list, and for another term none. */
  public static List<Expression.Constant> listedValues(Predicate term) {
    List<Expression> values = List.of();
    if (term instanceof Predicate.Comparison it && it.operator() == Operator.EQUAL) {
      values = List.of(it.right());
    } else if (term instanceof Predicate.Quantified it
        && it.operator() == Operator.EQUAL
        && !it.all()) {
      values = it.values();
    }
    Set<Expression.Constant> constants = new LinkedHashSet<>();
    for (Expression value : values) {
      if (!(value instanceof Expression.Constant constant)) {
        return List.of();
      }
      if (constant.text() != null) {
        constants.add(constant);
      }
    }
    return List.copyOf(constants);
  }

  /** Returns the column that is compared with {@link #listedValues}. */
  static @Nullable Column listedColumn(Predicate term) {
    return term instanceof Predicate.Comparison it
        ? key(it.left())
        : term instanceof Predicate.Quantified list ? key(list.left()) : null;
  }

  /** Returns the column that an expression is, casts aside. */
  public static @Nullable Column column(Expression expression) {
    return expression instanceof Expression.Cast cast
        ? column(cast.operand())
        : expression instanceof Column column ? column : null;
  }

  /** Returns the column that an expression is, if any cast on it leaves its values as they are. */
  static @Nullable Column key(Expression expression) {
    return expression instanceof Expression.Cast cast
        ? HARMLESS_CASTS.contains(cast.type()) ? key(cast.operand()) : null
        : column(expression);
  }

  private static void collect(Predicate predicate, List<Expression> leaves) {
    if (predicate instanceof Predicate.And and) {
      and.terms().forEach(term -> collect(term, leaves));
    } else if (predicate instanceof Predicate.Or or) {
      or.terms().forEach(term -> collect(term, leaves));
    } else if (predicate instanceof Predicate.Not not) {
      collect(not.term(), leaves);
    } else if (predicate instanceof Predicate.Comparison comparison) {
      collect(comparison.left(), leaves);
      collect(comparison.right(), leaves);
    } else if (predicate instanceof Predicate.Quantified quantified) {
      collect(quantified.left(), leaves);
      quantified.values().forEach(value -> collect(value, leaves));
    } else if (predicate instanceof Predicate.NullTest test) {
      collect(test.operand(), leaves);
    } else if (predicate instanceof Predicate.Opaque opaque) {
      leaves.add(new Expression.Unknown(opaque.text()));
    }
  }

  private static void collect(Expression expression, List<Expression> leaves) {
    if (expression instanceof Expression.Cast cast) {
      collect(cast.operand(), leaves);
    } else if (expression instanceof Expression.Call call) {
      call.arguments().forEach(argument -> collect(argument, leaves));
    } else if (expression instanceof Expression.Condition condition) {
      collect(condition.predicate(), leaves);
    } else if (!(expression instanceof Expression.Constant)) {
      leaves.add(expression);
    }
  }
}
