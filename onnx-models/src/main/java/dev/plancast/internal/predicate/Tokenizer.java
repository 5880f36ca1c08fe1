package dev.plancast.internal.predicate;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits printed SQL into tokens, and nests them by parentheses, brackets and CASE. */
final class Tokenizer {

  /** Deeper groups keep their text and lose their tokens, which bounds every reader's stack. */
  static final int MAX_DEPTH = 100;

  private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`?";

  private final String sql;
  private int at;

  private Tokenizer(String sql) {
    this.sql = sql;
  }

  /** Returns the outermost tokens. What is unbalanced or unfinished is of kind OTHER. */
  static TokenRange of(String sql) {
    return new TokenRange(sql, new Tokenizer(sql).untilClosed(0));
  }

  private List<PrintedToken> untilClosed(int depth) {
    List<PrintedToken> tokens = new ArrayList<>();
    for (PrintedToken token = next(); token != null; token = next()) {
      if (closes(token) && depth > 0) {
        tokens.add(token);
        break;
      }
      tokens.add(opens(token) ? group(token, depth) : token);
    }
    return tokens;
  }

  private PrintedToken group(PrintedToken opener, int depth) {
    if (depth == MAX_DEPTH) {
      for (int open = 1; open > 0; ) {
        PrintedToken token = next();
        open = token == null ? 0 : opens(token) ? open + 1 : closes(token) ? open - 1 : open;
      }
      return token(PrintedToken.Kind.OTHER, "", opener.start());
    }
    List<PrintedToken> inside = untilClosed(depth + 1);
    PrintedToken.Kind kind = PrintedToken.Kind.OTHER;
    if (!inside.isEmpty()) {
      PrintedToken closer = inside.remove(inside.size() - 1);
      if (opener.is("(") && closer.is(")")) {
        kind = PrintedToken.Kind.PARENTHESES;
      } else if (opener.is("[") && closer.is("]")) {
        kind = PrintedToken.Kind.BRACKETS;
      } else if (opener.is("CASE") && closer.is("END")) {
        kind = PrintedToken.Kind.CASE;
      }
    }
    return new PrintedToken(kind, "", opener.start(), at, inside);
  }

  private static boolean opens(PrintedToken token) {
    return token.is("(") || token.is("[") || token.is("CASE");
  }

  private static boolean closes(PrintedToken token) {
    return token.is(")") || token.is("]") || token.is("END");
  }

  private @Nullable PrintedToken next() {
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
      return token(first == '$' ? PrintedToken.Kind.OTHER : PrintedToken.Kind.WORD, start);
    }
    if (OPERATOR_CHARACTERS.indexOf(first) >= 0) {
      while (at < sql.length() && OPERATOR_CHARACTERS.indexOf(sql.charAt(at)) >= 0) {
        at++;
      }
      return token(PrintedToken.Kind.OPERATOR, start);
    }
    if (first == ':') {
      skip(':');
    }
    return token(PrintedToken.Kind.PUNCTUATION, start);
  }

  private PrintedToken quoted(int start, char quote, boolean backslashes) {
    StringBuilder value = new StringBuilder();
    while (at < sql.length()) {
      char c = sql.charAt(at++);
      if (c == quote && !skip(quote)) {
        return token(
            quote == '"' ? PrintedToken.Kind.NAME : PrintedToken.Kind.STRING,
            value.toString(),
            start);
      }
      if (c == '\\' && backslashes && at < sql.length()) {
        c = sql.charAt(at++);
        int control = "bfnrt".indexOf(c);
        c = control < 0 ? c : "\b\f\n\r\t".charAt(control);
      }
      value.append(c);
    }
    return token(PrintedToken.Kind.OTHER, "", start);
  }

  private PrintedToken number(int start) {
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
    return token(PrintedToken.Kind.NUMBER, start);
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

  private PrintedToken token(PrintedToken.Kind kind, int start) {
    return token(kind, sql.substring(start, at), start);
  }

  private PrintedToken token(PrintedToken.Kind kind, String value, int start) {
    return new PrintedToken(kind, value, start, at, List.of());
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isWordPart(char c) {
    return c > 127 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
  }
}
