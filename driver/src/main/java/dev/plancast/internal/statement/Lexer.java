package dev.plancast.internal.statement;

import java.util.ArrayList;
import java.util.List;

/** Cuts text into tokens by PostgreSQL's rules, with pgjdbc's for question marks. */
final class Lexer {

  private final String sql;
  private final Dialect dialect;

  private final List<String> comments = new ArrayList<>();
  private int at;
  private boolean unterminated;

  Lexer(String sql, Dialect dialect) {
    this.sql = sql;
    this.dialect = dialect;
  }

  /** Reads the whole text. */
  Tokens tokens() {
    Tokens.Builder tokens = new Tokens.Builder(sql);
    while (at < sql.length()) {
      int start = at;
      Token token = next();
      if (token != Token.NONE) {
        tokens.add(token, start, at);
      }
    }
    return tokens.build();
  }

  /** Returns the index after the last token that was read. */
  int position() {
    return at;
  }

  /** Returns what stands inside each block comment. */
  List<String> comments() {
    return comments;
  }

  /** Tells whether the text ends inside a quote or a comment. */
  boolean unterminated() {
    return unterminated;
  }

  /** Reads one token, or white space or a comment, for which it returns {@link Token#NONE}. */
  Token next() {
    char c = sql.charAt(at++);
    if (isSpace(c)) {
      return Token.NONE;
    } else if (c == '\'') {
      return string(!dialect.standardStrings());
    } else if ((c == 'e' || c == 'E') && take('\'')) {
      return string(true);
    } else if (isLetter(c)) {
      while (continuesWord(peek(0))) {
        at++;
      }
      return Token.WORD;
    } else if (isDigit(c) || (c == '.' && isDigit(peek(0)))) {
      return number();
    } else if (c == '"') {
      do {
        skipPast("\"");
      } while (take('"'));
      return Token.QUOTED_NAME;
    } else if (c == '$') {
      return dollar();
    } else if (c == '?') {
      return take('?') || !dialect.placeholders() ? Token.SYMBOL : Token.PLACEHOLDER;
    } else if (c == '-' && take('-')) {
      at = endOfLine(at);
      return Token.NONE;
    } else if (c == '/' && take('*')) {
      return blockComment();
    }
    return Token.SYMBOL;
  }

  private Token string(boolean backslashes) {
    while (at < sql.length()) {
      char c = sql.charAt(at++);
      if (c == '\\' && backslashes) {
        at++;
      } else if (c == '\'' && !take('\'') && !continuesOnNextLine()) {
        return Token.STRING;
      }
    }
    runOut();
    return Token.STRING;
  }

  /** A string goes on, under the same rules, if only a line break parts it from the next. */
  private boolean continuesOnNextLine() {
    boolean newLine = false;
    int i = at;
    while (i < sql.length() && (isSpace(sql.charAt(i)) || sql.startsWith("--", i))) {
      newLine |= sql.charAt(i) == '\n' || sql.charAt(i) == '\r';
      i = sql.charAt(i) == '-' ? endOfLine(i) : i + 1;
    }
    if (newLine && sql.startsWith("'", i)) {
      at = i + 1;
      return true;
    }
    return false;
  }

  private Token number() {
    while (isDigit(peek(0)) || peek(0) == '.' || (isLetter(peek(0)) && peek(1) != '\'')) {
      boolean exponent = peek(0) == 'e' || peek(0) == 'E';
      at += exponent && (peek(1) == '-' || peek(1) == '+') && isDigit(peek(2)) ? 2 : 1;
    }
    return Token.NUMBER;
  }

  private Token dollar() {
    int tag = 0;
    while (isLetter(peek(tag)) || (tag > 0 && isDigit(peek(tag)))) {
      tag++;
    }
    if (peek(tag) != '$') {
      return Token.SYMBOL;
    }
    String delimiter = sql.substring(at - 1, at + tag + 1);
    at += tag + 1;
    skipPast(delimiter);
    return Token.STRING;
  }

  private Token blockComment() {
    int start = at;
    int depth = 1;
    while (at < sql.length()) {
      char c = sql.charAt(at++);
      if (c == '/' && take('*')) {
        depth++;
      } else if (c == '*' && take('/') && --depth == 0) {
        comments.add(sql.substring(start, at - 2));
        return Token.NONE;
      }
    }
    runOut();
    return Token.NONE;
  }

  private void skipPast(String delimiter) {
    int found = sql.indexOf(delimiter, at);
    if (found < 0) {
      runOut();
    } else {
      at = found + delimiter.length();
    }
  }

  private void runOut() {
    at = sql.length();
    unterminated = true;
  }

  private int endOfLine(int from) {
    int i = from;
    while (i < sql.length() && sql.charAt(i) != '\n' && sql.charAt(i) != '\r') {
      i++;
    }
    return i;
  }

  private boolean take(char expected) {
    boolean found = peek(0) == expected;
    at += found ? 1 : 0;
    return found;
  }

  private char peek(int ahead) {
    return at + ahead < sql.length() ? sql.charAt(at + ahead) : '\0';
  }

  private static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  private static boolean isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c >= 0x80;
  }

  private static boolean continuesWord(char c) {
    return isLetter(c) || isDigit(c) || c == '$';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
