package dev.plancast.internal.statement;

import dev.plancast.internal.catalog.Quotes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A run of tokens. Any index may be asked for: beyond the ends lies {@link Token#NONE}. They are
 * kept in arrays, because a statement may have a million. Immutable.
 */
final class Tokens {

  private static final Pattern PLAIN_NUMBER = Pattern.compile("(0|[1-9]\\d*)(\\.\\d+)?");

  private final Builder all;
  private final int offset;
  private final int size;

  private Tokens(Builder all, int offset, int size) {
    this.all = all;
    this.offset = offset;
    this.size = size;
  }

  int size() {
    return size;
  }

  Tokens slice(int from, int to) {
    int first = Math.min(from, size);
    return new Tokens(all, offset + first, Math.max(0, Math.min(to, size) - first));
  }

  Tokens from(int index) {
    return slice(index, size);
  }

  Token type(int index) {
    return index < 0 || index >= size ? Token.NONE : all.types[offset + index];
  }

  /** Tells whether the token is this symbol, or this lower-case keyword in any case. */
  boolean is(int index, String text) {
    if (index < 0 || index >= size || end(index) - start(index) != text.length()) {
      return false;
    }
    for (int i = 0, start = start(index); i < text.length(); i++) {
      // The server folds only these letters.
      char c = all.sql.charAt(start + i);
      if ((c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c) != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  boolean isAny(int index, String... texts) {
    for (String text : texts) {
      if (is(index, text)) {
        return true;
      }
    }
    return false;
  }

  String text(int index) {
    return type(index) == Token.NONE ? "" : all.sql.substring(start(index), end(index));
  }

  String lowerCase(int index) {
    return text(index).toLowerCase(Locale.ROOT);
  }

  boolean isName(int index) {
    return type(index) == Token.WORD || type(index) == Token.QUOTED_NAME;
  }

  /** Returns a name as the server reads it: in lower case, or without its quotes. */
  String name(int index) {
    return type(index) == Token.QUOTED_NAME ? Quotes.unquotedName(text(index)) : lowerCase(index);
  }

  /** Returns the value of a name, a plain string or a plain number, and otherwise null. */
  @Nullable String constant(int index) {
    String text = text(index);
    return switch (type(index)) {
      case WORD, QUOTED_NAME -> name(index);
      case NUMBER -> PLAIN_NUMBER.matcher(text).matches() ? text : null;
      case STRING ->
          text.startsWith("'") && text.chars().noneMatch(c -> c == '\\' || c == '\n' || c == '\r')
              ? text.substring(1, text.length() - 1).replace("''", "'")
              : null;
      default -> null;
    };
  }

  /** Returns the index of the first of these outside all parentheses, or the size. */
  int find(String... texts) {
    int depth = 0;
    for (int i = 0; i < size; i++) {
      depth += nesting(i);
      if (depth == 0 && isAny(i, texts)) {
        return i;
      }
    }
    return size;
  }

  /** Tells whether one of these occurs at any depth. */
  boolean contains(String... texts) {
    for (int i = 0; i < size; i++) {
      if (isAny(i, texts)) {
        return true;
      }
    }
    return false;
  }

  /** Returns 1 for an opening parenthesis, -1 for a closing one, and otherwise 0. */
  int nesting(int index) {
    if (type(index) != Token.SYMBOL) {
      return 0;
    }
    char symbol = all.sql.charAt(start(index));
    return symbol == '(' ? 1 : symbol == ')' ? -1 : 0;
  }

  int placeholders() {
    int count = 0;
    for (int i = 0; i < size; i++) {
      count += type(i) == Token.PLACEHOLDER ? 1 : 0;
    }
    return count;
  }

  /** Returns the tokens that come before a run that lies within this one. */
  Tokens before(Tokens inner) {
    return slice(0, inner.offset - offset);
  }

  /** Returns the text as a prepared statement takes it, with the comments that lead up to it. */
  String preparedText() {
    StringBuilder text = new StringBuilder();
    int copied = offset == 0 ? 0 : end(-1);
    for (int i = 0; i < size; i++) {
      if (type(i) == Token.SYMBOL && is(i, "?")) {
        text.append(all.sql, copied, end(i)).append('?');
        copied = end(i);
      }
    }
    String rest = size == 0 ? "" : all.sql.substring(copied, end(size - 1));
    return text.isEmpty() ? rest : text + rest;
  }

  /** Returns the text without comments, and with a question mark for each literal. */
  String maskedText() {
    return withoutLiterals(false);
  }

  /**
   * Returns a text that is equal for tokens that differ only in their literals, if those have the
   * same types. A literal's type stands between quotes, which no other token starts with.
   */
  String shapeKey() {
    return withoutLiterals(true);
  }

  /** Returns the strings and numbers, as written. */
  List<String> literals() {
    List<String> literals = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Token type = type(i);
      if (type == Token.STRING || type == Token.NUMBER) {
        literals.add(text(i));
      }
    }
    return literals;
  }

  NumberType numberType(int index) {
    return NumberType.of(all.sql, start(index), end(index));
  }

  /** Copies whole stretches of the text, because this runs for each statement with literals. */
  private String withoutLiterals(boolean typed) {
    if (size == 0) {
      return "";
    }
    int copied = start(0);
    StringBuilder text = new StringBuilder(end(size - 1) - copied);
    for (int i = 0, previousEnd = copied; i < size; previousEnd = end(i++)) {
      int gap = start(i) - previousEnd;
      if (gap > 1 || (gap == 1 && all.sql.charAt(previousEnd) != ' ')) {
        text.append(all.sql, copied, previousEnd).append(' ');
        copied = start(i);
      }
      String replacement = replacement(i, typed);
      if (replacement != null) {
        text.append(all.sql, copied, start(i)).append(replacement);
        copied = end(i);
      }
    }
    return text.append(all.sql, copied, end(size - 1)).toString();
  }

  private @Nullable String replacement(int index, boolean typed) {
    Token type = type(index);
    if (type == Token.STRING) {
      return typed ? "'s'" : "?";
    } else if (type == Token.NUMBER) {
      return typed ? numberType(index).mark : "?";
    }
    // In a plain statement, a question mark is an operator.
    return typed && type == Token.PLACEHOLDER ? "'?'" : null;
  }

  int start(int index) {
    return all.starts[offset + index];
  }

  int end(int index) {
    return all.ends[offset + index];
  }

  /** Collects the tokens of one text. */
  static final class Builder {

    private final String sql;
    private Token[] types = new Token[32];
    private int[] starts = new int[32];
    private int[] ends = new int[32];
    private int size;

    Builder(String sql) {
      this.sql = sql;
    }

    void add(Token type, int start, int end) {
      if (size == types.length) {
        types = Arrays.copyOf(types, size * 2);
        starts = Arrays.copyOf(starts, size * 2);
        ends = Arrays.copyOf(ends, size * 2);
      }
      types[size] = type;
      starts[size] = start;
      ends[size++] = end;
    }

    Tokens build() {
      return new Tokens(this, 0, size);
    }
  }
}
