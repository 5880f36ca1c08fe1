package dev.plancast.internal.statement;

/** The kinds of token. */
enum Token {
  /** A keyword or an unquoted name. */
  WORD,
  QUOTED_NAME,
  STRING,
  NUMBER,
  PLACEHOLDER,
  /** One character of an operator, or of punctuation. */
  SYMBOL,
  /** What lies beyond either end. */
  NONE
}
