package dev.plancast.internal.predicate;

import java.util.List;

/** A plan's condition as a tree. Immutable. */
public sealed interface Predicate {

  /** Returns the terms that must all hold, which for {@link And#TRUE} are none. */
  default List<Predicate> conjuncts() {
    return this instanceof And and ? and.terms() : List.of(this);
  }

  /** A conjunction. No term is itself a conjunction. */
  record And(List<Predicate> terms) implements Predicate {

    /** The condition of a node that has none. */
    public static final And TRUE = new And(List.of());
  }

  /** A disjunction. No term is itself a disjunction. */
  record Or(List<Predicate> terms) implements Predicate {}

  /** A negation. */
  record Not(Predicate term) implements Predicate {}

  /**
   * A comparison. A constant stands on the right wherever the operator can be turned round, and a
   * bare boolean column reads as a comparison with {@code true}.
   */
  record Comparison(Expression left, Operator operator, Expression right) implements Predicate {

    /** Tells whether this is a boolean function or operator, such as {@code tags @> '{a}'}. */
    public boolean isTest() {
      return left instanceof Expression.Call
          && operator.isEquality()
          && right instanceof Expression.Constant constant
          && constant.type().isEmpty()
          && ("true".equals(constant.text()) || "false".equals(constant.text()));
    }
  }

  /** {@code = ANY (array)} and its kin, which is how a plan prints IN and NOT IN. */
  record Quantified(Expression left, Operator operator, boolean all, List<Expression> values)
      implements Predicate {}

  /** {@code IS NULL}, or {@code IS NOT NULL} when negated. */
  record NullTest(Expression operand, boolean negated) implements Predicate {}

  /** A condition that isn't understood. */
  record Opaque(String text) implements Predicate {}
}
