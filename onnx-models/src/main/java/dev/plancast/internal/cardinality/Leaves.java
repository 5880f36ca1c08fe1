package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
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
    return leaves(Trees.nodes(predicate));
  }

  /** Returns an expression's columns and unknown expressions. */
  static List<Expression> of(Expression expression) {
    return leaves(Trees.nodes(expression));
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

  private static List<Expression> leaves(List<Expression> nodes) {
    List<Expression> leaves = new ArrayList<>(nodes.size());
    for (Expression node : nodes) {
      if (node instanceof Column || node instanceof Expression.Unknown) {
        leaves.add(node);
      }
    }
    return leaves;
  }
}
