package dev.plancast.internal.predicate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits printed SQL into tokens, and nests them by parentheses, brackets and CASE. */
final class Tokens {

  /** Deeper groups keep their text and lose their tokens, which bounds every reader's stack. */
  static final int MAX_DEPTH = 100;

  private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`?";

  private final String sql;
  private int at;

  private Tokens(String sql) {
    this.sql = sql;
  }

  /** Returns the outermost tokens. What is unbalanced or unfinished is of kind OTHER. */
  static Phrase of(String sql) {
    return new Phrase(sql, new Tokens(sql).untilClosed(0));
  }

  private List<Token> untilClosed(int depth) {
    List<Token> tokens = new ArrayList<>();
    for (Token token = next(); token != null; token = next()) {
      if (closes(token) && depth > 0) {
        tokens.add(token);
        break;
      }
      tokens.add(opens(token) ? group(token, depth) : token);
    }
    return tokens;
  }

  private Token group(Token opener, int depth) {
    if (depth == MAX_DEPTH) {
      for (int open = 1; open > 0; ) {
        Token token = next();
        open = token == null ? 0 : opens(token) ? open + 1 : closes(token) ? open - 1 : open;
      }
      return token(Token.Kind.OTHER, "", opener.start());
    }
    List<Token> inside = untilClosed(depth + 1);
    Token.Kind kind = Token.Kind.OTHER;
    if (!inside.isEmpty()) {
      Token closer = inside.remove(inside.size() - 1);
      if (opener.is("(") && closer.is(")")) {
        kind = Token.Kind.PARENTHESES;
      } else if (opener.is("[") && closer.is("]")) {
        kind = Token.Kind.BRACKETS;
      } else if (opener.is("CASE") && closer.is("END")) {
        kind = Token.Kind.CASE;
      }
    }
    return new Token(kind, "", opener.start(), at, inside);
  }

  private static boolean opens(Token token) {
    return token.is("(") || token.is("[") || token.is("CASE");
  }

  private static boolean closes(Token token) {
    return token.is(")") || token.is("]") || token.is("END");
  }

  private @Nullable Token next() {
    while (at < sql.length() && sql.charAt(at) <= ' ') {
      at++;
    }
    if (at == sql.length()) {
      return null;
    }
    int start = at;
    char first = sql.charAt(at++);
    if (first == '\'' || first == '"') {
      return quoted(start, first, false);
    }
    if (first == 'E' && skip('\'')) {
      return quoted(start, '\'', true);
    }
    if (isDigit(first)) {
      return number(start);
    }
    if (isWordPart(first)) {
      while (at < sql.length() && isWordPart(sql.charAt(at))) {
        at++;
      }
      return token(first == '$' ? Token.Kind.OTHER : Token.Kind.WORD, start);
    }
    if (OPERATOR_CHARACTERS.indexOf(first) >= 0) {
      while (at < sql.length() && OPERATOR_CHARACTERS.indexOf(sql.charAt(at)) >= 0) {
        at++;
      }
      return token(Token.Kind.OPERATOR, start);
    }
    if (first == ':') {
      skip(':');
    }
    return token(Token.Kind.PUNCTUATION, start);
  }

  private Token quoted(int start, char quote, boolean backslashes) {
    StringBuilder value = new StringBuilder();
    while (at < sql.length()) {
      char c = sql.charAt(at++);
      if (c == quote && !skip(quote)) {
        return token(quote == '"' ? Token.Kind.NAME : Token.Kind.STRING, value.toString(), start);
      }
      if (c == '\\' && backslashes && at < sql.length()) {
        c = sql.charAt(at++);
        int control = "bfnrt".indexOf(c);
        c = control < 0 ? c : "\b\f\n\r\t".charAt(control);
      }
      value.append(c);
    }
    return token(Token.Kind.OTHER, "", start);
  }

  private Token number(int start) {
    skipDigits();
    if (skip('.')) {
      skipDigits();
    }
    if (skip('e') || skip('E')) {
      if (!skip('+')) {
        skip('-');
      }
      skipDigits();
    }
    return token(Token.Kind.NUMBER, start);
  }

  private void skipDigits() {
    while (at < sql.length() && isDigit(sql.charAt(at))) {
      at++;
    }
  }

  private boolean skip(char expected) {
    boolean found = at < sql.length() && sql.charAt(at) == expected;
    at += found ? 1 : 0;
    return found;
  }

  private Token token(Token.Kind kind, int start) {
    return token(kind, sql.substring(start, at), start);
  }

  private Token token(Token.Kind kind, String value, int start) {
    return new Token(kind, value, start, at, List.of());
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isWordPart(char c) {
    return c > 127 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
  }
}
