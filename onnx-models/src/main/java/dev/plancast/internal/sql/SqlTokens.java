package dev.plancast.internal.sql;

import dev.plancast.internal.catalog.Quotes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The tokens of a statement, or of an expression that a plan prints. Any index may be asked for:
 * beyond the ends lies {@link Kind#NONE}. Immutable.
 */
public final class SqlTokens {

  /** The kinds of token. */
  public enum Kind {
    /** A keyword or an unquoted name. */
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    /** A {@code ?} or a {@code $1}. */
    PLACEHOLDER,
    /** An operator, or punctuation. */
    SYMBOL,
    NONE
  }

  /** Reads a {@link SqlMask}. Each group is the {@link Kind} in the same place. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "((?![bBnNxX]'|[uU]&')[A-Za-z_\\P{ASCII}][\\w$\\P{ASCII}]*+)|(\"++)|((?:[bBnNxX]|[uU]&)?'++)"
              + "|(\\.?\\d(?:[eE][-+]\\d|[\\w.])*+)"
              // In doc ? 'key' and doc ?| keys, the mark is an operator of jsonb.
              + "|(\\$\\d++|\\?(?!\\s*['$?]|&|\\|(?!\\|)))"
              + "|(\\?[?|&]?|@\\?|::|[-+*/<>=~!@#%^&|]{0,9}[*/<>=~!@#%^&|]|\\S)");

  private static final Pattern ESCAPE = Pattern.compile("\\\\(.)|'(')", Pattern.DOTALL);

  private record Token(Kind kind, String text, int start, int end, int depth) {}

  private static final Token NONE = new Token(Kind.NONE, "", 0, 0, -1);

  private final String sql;
  private final List<Token> tokens = new ArrayList<>();

  private SqlTokens(String sql) {
    this.sql = sql;
    int depth = 0;
    for (Matcher found = TOKEN.matcher(SqlMask.of(sql)); found.find(); ) {
      int group = 1;
      while (found.start(group) < 0) {
        group++;
      }
      Kind kind = Kind.values()[group - 1];
      String text =
          switch (kind) {
            case STRING -> "'";
            case QUOTED_NAME -> "\"";
            default -> found.group().toLowerCase(Locale.ROOT);
          };
      depth -= text.equals(")") || text.equals("]") ? 1 : 0;
      tokens.add(new Token(kind, text, found.start(), found.end(), depth));
      depth += text.equals("(") || text.equals("[") ? 1 : 0;
    }
  }

  public static SqlTokens of(String sql) {
    return new SqlTokens(sql);
  }

  public int size() {
    return tokens.size();
  }

  public Kind kind(int index) {
    return token(index).kind;
  }

  /** Returns a token in lower case. A string or a quoted name is one quote, and so no keyword. */
  public String at(int index) {
    return token(index).text;
  }

  public boolean is(int index, String... texts) {
    return Arrays.asList(texts).contains(at(index));
  }

  /** Tells whether a token is a string, a number or a placeholder. */
  public boolean isValue(int index) {
    Kind kind = kind(index);
    return kind == Kind.STRING || kind == Kind.NUMBER || kind == Kind.PLACEHOLDER;
  }

  /** Returns how many parentheses and brackets are around a token. */
  public int depth(int index) {
    return token(index).depth;
  }

  /** Returns the name that the server reads a token as, or empty text if it is no name. */
  public String name(int index) {
    return switch (kind(index)) {
      case WORD -> at(index);
      case QUOTED_NAME -> Quotes.unquotedName(source(index, index + 1));
      default -> "";
    };
  }

  /** Returns what a string holds. An escape other than of a quote or a backslash isn't decoded. */
  public String value(int index) {
    String written = source(index, index + 1);
    if (kind(index) != Kind.STRING) {
      return written;
    }
    boolean dollars = written.startsWith("$");
    int start = (dollars ? written.indexOf('$', 1) : written.indexOf('\'')) + 1;
    String text =
        written.substring(start, Math.max(start, written.length() - (dollars ? start : 1)));
    if (written.startsWith("E") || written.startsWith("e")) {
      return ESCAPE.matcher(text).replaceAll("$1$2");
    }
    return dollars ? text : text.replace("''", "'");
  }

  /** Returns the text from one token up to another, as it was written. */
  public String source(int from, int to) {
    int end = Math.min(to, size());
    return from >= end ? "" : sql.substring(token(from).start, token(end - 1).end);
  }

  /**
   * Finds the first of these words from a token on, outside any further parentheses. Without one,
   * it returns where the parentheses around that token close, or the size.
   */
  public int find(int from, String... texts) {
    int at = from;
    while (at < size()
        && depth(at) >= depth(from)
        && (depth(at) > depth(from) || !is(at, texts) || is(at - 1, ".", "distinct", "as"))) {
      at++;
    }
    return at;
  }

  /** Returns the text with other tokens where the function gives one, and without its comments. */
  public String replace(IntFunction<@Nullable String> replacement) {
    return replace(0, size(), replacement);
  }

  /** Does so for the text from one token up to another. */
  public String replace(int from, int to, IntFunction<@Nullable String> replacement) {
    StringBuilder text = new StringBuilder();
    for (int i = from; i < to; i++) {
      String gap = i == from ? "" : sql.substring(token(i - 1).end, token(i).start);
      String other = replacement.apply(i);
      // In AND'x' or 'x'AND, only the quote parts the two.
      boolean parted = other != null && !other.endsWith("'") && kind(i) == Kind.STRING;
      text.append(gap.isBlank() ? gap : " ")
          .append(parted && gap.isEmpty() && kind(i - 1) == Kind.WORD ? " " : "")
          .append(other == null ? source(i, i + 1) : other)
          .append(
              parted && kind(i + 1) == Kind.WORD && token(i + 1).start == token(i).end ? " " : "");
    }
    return text.toString();
  }

  /**
   * Returns a text that is equal for statements that differ only in their values, or in how many a
   * list has.
   */
  public String shape() {
    StringBuilder shape = new StringBuilder();
    boolean inValues = false;
    for (int i = 0; i < size(); i++) {
      boolean value = isValue(i) || (is(i, "-") && isValue(i + 1)) || (inValues && is(i, ","));
      if (!value || !inValues) {
        shape.append(value ? "?" : kind(i) == Kind.QUOTED_NAME ? name(i) : at(i)).append(' ');
      }
      inValues = value;
    }
    return shape.toString();
  }

  private Token token(int index) {
    return index < 0 || index >= tokens.size() ? NONE : tokens.get(index);
  }
}
