package dev.plancast.internal.predicate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value in a plan's condition or key, as PostgreSQL prints it. Immutable. */
public sealed interface Expression {

  /**
   * A column, with its names unquoted.
   *
   * @param alias empty where the plan leaves it out, which means the node's own relation
   */
  record Column(String alias, String name) implements Expression {}

  /**
   * A literal. Its own cast is folded in: {@code '5'::bigint} is one constant.
   *
   * @param text the unquoted value, or null for SQL's NULL
   * @param type the printed type without modifiers, or empty for a bare number or boolean
   */
  record Constant(@Nullable String text, String type) implements Expression {}

  /** A conversion of anything but a literal. The type is as printed, modifiers included. */
  record Cast(Expression operand, String type) implements Expression {}

  /** A function under its lower-case name, or an operator such as {@code +} under its symbol. */
  record Call(String name, List<Expression> arguments) implements Expression {

    /** A CASE. Its arguments are each WHEN's {@link Condition} and value, and then the ELSE. */
    public static final String CASE = "case";

    /** {@code value = ANY (array)}, where the array isn't a list of values. */
    public static final String EQUALS_ANY = "= any";

    /** {@code array[index]}. */
    public static final String SUBSCRIPT = "[]";
  }

  /** A condition that stands as a value, as after the WHEN of a CASE. */
  record Condition(Predicate predicate) implements Expression {}

  /** Anything else, such as a parameter or a sub-plan's result. */
  record Unknown(String text) implements Expression {}
}
