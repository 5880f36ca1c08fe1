package dev.plancast.internal.predicate;

import java.util.Optional;

/** A comparison operator. */
public enum Operator {
  EQUAL("="),
  NOT_EQUAL("<>"),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),
  LIKE("~~"),
  NOT_LIKE("!~~"),
  ILIKE("~~*"),
  NOT_ILIKE("!~~*");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  /** Returns the operator as a plan prints it. */
  public String symbol() {
    return symbol;
  }

  /** Tells whether this is {@code =} or {@code <>}, which need no order. */
  public boolean isEquality() {
    return this == EQUAL || this == NOT_EQUAL;
  }

  /** Tells whether this is LIKE, ILIKE or a negation of one. */
  public boolean isPattern() {
    return this == LIKE || this == NOT_LIKE || ignoresCase();
  }

  public boolean ignoresCase() {
    return this == ILIKE || this == NOT_ILIKE;
  }

  /** Returns the operator that says the same with its sides exchanged. A pattern has none. */
  public Optional<Operator> turnedRound() {
    return Optional.ofNullable(
        switch (this) {
          case EQUAL, NOT_EQUAL -> this;
          case LESS -> GREATER;
          case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
          case GREATER -> LESS;
          case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
          default -> null;
        });
  }
}
