package dev.plancast.internal.sql;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes a {@link Lookup}: no subquery, and conditions that only compare columns and are only
 * joined by AND.
 *
 * <p>A plan alone can't show this. {@code ? = 0 OR id = ?} is a key lookup for one value and reads
 * the whole table for another, and so does {@code name LIKE ?}.
 */
final class LookupGrammar {

  private static final String[] TAILS = {"order", "limit", "offset", "fetch", "for", "returning"};
  private static final String[] NOT_ALIASES = {
    "where", "set", "on", "join", "inner", "left", "right", "full", "cross", "natural"
  };
  private static final int MAX_BIGINT_DIGITS = 18;

  private final Tokens tokens;
  private final List<String> tables = new ArrayList<>();
  private int at;

  private LookupGrammar(Tokens tokens) {
    this.tokens = tokens;
  }

  static @Nullable Lookup recognize(Tokens query) {
    LookupGrammar grammar = new LookupGrammar(query);
    return grammar.statement() ? new Lookup(shape(query), List.copyOf(grammar.tables)) : null;
  }

  private boolean statement() {
    if (tokens.from(1).contains("select", "table")) {
      return false;
    } else if (take("insert")) {
      return true;
    } else if (tokens.contains("values")) {
      return false;
    } else if (take("select")) {
      at = tokens.find("from");
      return !take("from") || (table() && joins() && filter());
    } else if (take("update") && table() && take("set")) {
      at = tokens.find("from", "where");
      return filter();
    }
    return take("delete") && take("from") && table() && filter();
  }

  private boolean joins() {
    while (take("inner") || take("left") || tokens.is(at, "join")) {
      take("outer");
      if (!(take("join") && table() && take("on") && conjunction())) {
        return false;
      }
    }
    return true;
  }

  private boolean table() {
    int first = at;
    if (!name()) {
      return false;
    }
    tables.add(tokens.slice(first, at).maskedText());
    take("as");
    return tokens.isAny(at, NOT_ALIASES) || name();
  }

  private boolean filter() {
    return take("where") && conjunction() && (at == tokens.size() || tokens.isAny(at, TAILS));
  }

  /** With nothing but AND between the terms, parentheses change nothing. */
  private boolean conjunction() {
    do {
      skipAll("(");
      if (!term()) {
        return false;
      }
      skipAll(")");
    } while (take("and"));
    return true;
  }

  private boolean term() {
    if (!name()) {
      return false;
    } else if (take("is")) {
      take("not");
      return take("null");
    }
    int operator = at;
    while (tokens.isAny(at, "=", "<", ">", "!")) {
      at++;
    }
    return at == operator || name() || value();
  }

  private boolean value() {
    Token type = tokens.type(at++);
    boolean constant = type == Token.PLACEHOLDER || type == Token.STRING || type == Token.NUMBER;
    return constant && (!take(":") || (take(":") && name()));
  }

  private boolean name() {
    do {
      if (tokens.type(at) != Token.WORD && tokens.type(at) != Token.QUOTED_NAME) {
        return false;
      }
      at++;
    } while (take("."));
    return true;
  }

  private void skipAll(String symbol) {
    while (tokens.is(at, symbol)) {
      at++;
    }
  }

  private boolean take(String text) {
    boolean found = tokens.is(at, text);
    at += found ? 1 : 0;
    return found;
  }

  /** An integer column's index serves {@code id = 5}, but not {@code id = 5.0}. */
  private static String shape(Tokens query) {
    StringBuilder shape = new StringBuilder(query.maskedText()).append(';');
    for (int i = 0; i < query.size(); i++) {
      if (query.type(i) == Token.NUMBER) {
        shape.append(isInteger(query.text(i)) ? 'i' : 'n');
      } else if (query.type(i) == Token.STRING) {
        shape.append('s');
      } else if (query.type(i) == Token.PLACEHOLDER) {
        shape.append('?');
      }
    }
    return shape.toString();
  }

  private static boolean isInteger(String number) {
    return number.length() <= MAX_BIGINT_DIGITS && number.chars().allMatch(Character::isDigit);
  }
}
