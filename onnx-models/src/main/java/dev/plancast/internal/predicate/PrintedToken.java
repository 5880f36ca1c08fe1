package dev.plancast.internal.predicate;

import java.util.List;

/**
 * A token of printed SQL, or a group of them. Immutable.
 *
 * @param value the token's text without its quotes, or empty for a group
 * @param inside a group's own tokens
 */
record PrintedToken(Kind kind, String value, int start, int end, List<PrintedToken> inside) {

  enum Kind {
    /** A keyword, which a plan prints in upper case, or a name that needs no quotes. */
    WORD,
    /** A quoted name. */
    NAME,
    STRING,
    NUMBER,
    OPERATOR,
    PUNCTUATION,
    PARENTHESES,
    BRACKETS,
    /** All from CASE to END. */
    CASE,
    OTHER
  }

  /** Tells whether this is the given keyword or punctuation, and not a string that spells it. */
  boolean is(String text) {
    return (kind == Kind.WORD || kind == Kind.PUNCTUATION) && value.equals(text);
  }

  /** Tells whether this is a name. One with a capital would be quoted, so a keyword never is. */
  boolean isName() {
    return kind == Kind.NAME
        || (kind == Kind.WORD && (value.charAt(0) < 'A' || value.charAt(0) > 'Z'));
  }
}
