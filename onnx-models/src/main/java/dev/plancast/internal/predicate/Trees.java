package dev.plancast.internal.predicate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Walks and rewrites conditions and expressions. */
public final class Trees {

  private Trees() {}

  /** Returns an expression and all that it is made of, outermost first. */
  public static List<Expression> nodes(Expression expression) {
    List<Expression> nodes = new ArrayList<>();
    collect(expression, nodes);
    return nodes;
  }

  /** Returns all of a condition's expressions. An opaque term counts as an unknown expression. */
  public static List<Expression> nodes(Predicate predicate) {
    List<Expression> nodes = new ArrayList<>();
    collect(predicate, nodes);
    return nodes;
  }

  /** Returns the terms beneath a condition's ANDs, ORs and NOTs. */
  public static List<Predicate> terms(Predicate predicate) {
    List<Predicate> parts = parts(predicate);
    return parts == null
        ? List.of(predicate)
        : parts.stream().flatMap(part -> terms(part).stream()).toList();
  }

  /** Changes every expression of a condition, innermost first. */
  public static Predicate rewrite(Predicate predicate, UnaryOperator<Expression> change) {
    if (predicate instanceof Predicate.And and) {
      return new Predicate.And(and.terms().stream().map(term -> rewrite(term, change)).toList());
    } else if (predicate instanceof Predicate.Or or) {
      return new Predicate.Or(or.terms().stream().map(term -> rewrite(term, change)).toList());
    } else if (predicate instanceof Predicate.Not not) {
      return new Predicate.Not(rewrite(not.term(), change));
    } else if (predicate instanceof Predicate.Comparison it) {
      return new Predicate.Comparison(
          rewrite(it.left(), change), it.operator(), rewrite(it.right(), change));
    } else if (predicate instanceof Predicate.Quantified it) {
      return new Predicate.Quantified(
          rewrite(it.left(), change), it.operator(), it.all(), rewrite(it.values(), change));
    } else if (predicate instanceof Predicate.NullTest test) {
      return new Predicate.NullTest(rewrite(test.operand(), change), test.negated());
    }
    return predicate;
  }

  /** Changes an expression and all that it is made of, innermost first. */
  public static Expression rewrite(Expression expression, UnaryOperator<Expression> change) {
    if (expression instanceof Expression.Cast cast) {
      return change.apply(new Expression.Cast(rewrite(cast.operand(), change), cast.type()));
    } else if (expression instanceof Expression.Call call) {
      return change.apply(new Expression.Call(call.name(), rewrite(call.arguments(), change)));
    } else if (expression instanceof Expression.Condition condition) {
      return change.apply(new Expression.Condition(rewrite(condition.predicate(), change)));
    }
    return change.apply(expression);
  }

  private static List<Expression> rewrite(
      List<Expression> values, UnaryOperator<Expression> change) {
    Expression[] changed = new Expression[values.size()];
    for (int i = 0; i < changed.length; i++) {
      changed[i] = rewrite(values.get(i), change);
    }
    return List.of(changed);
  }

  private static @Nullable List<Predicate> parts(Predicate predicate) {
    if (predicate instanceof Predicate.And and) {
      return and.terms();
    } else if (predicate instanceof Predicate.Or or) {
      return or.terms();
    }
    return predicate instanceof Predicate.Not not ? List.of(not.term()) : null;
  }

  private static void collect(Predicate predicate, List<Expression> nodes) {
    List<Predicate> parts = parts(predicate);
    if (parts != null) {
      parts.forEach(part -> collect(part, nodes));
    } else if (predicate instanceof Predicate.Comparison comparison) {
      collect(comparison.left(), nodes);
      collect(comparison.right(), nodes);
    } else if (predicate instanceof Predicate.Quantified quantified) {
      collect(quantified.left(), nodes);
      quantified.values().forEach(value -> collect(value, nodes));
    } else if (predicate instanceof Predicate.NullTest test) {
      collect(test.operand(), nodes);
    } else if (predicate instanceof Predicate.Opaque opaque) {
      nodes.add(new Expression.Unknown(opaque.text()));
    }
  }

  private static void collect(Expression expression, List<Expression> nodes) {
    nodes.add(expression);
    if (expression instanceof Expression.Cast cast) {
      collect(cast.operand(), nodes);
    } else if (expression instanceof Expression.Call call) {
      call.arguments().forEach(argument -> collect(argument, nodes));
    } else if (expression instanceof Expression.Condition condition) {
      collect(condition.predicate(), nodes);
    }
  }
}
