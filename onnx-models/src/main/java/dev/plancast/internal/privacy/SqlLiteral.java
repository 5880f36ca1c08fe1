package dev.plancast.internal.privacy;

import dev.plancast.internal.sql.SqlTokens;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A string or a number in a statement or a plan, with what the words around it say. Immutable.
 *
 * @param type the first word of the type that it is given, or empty
 * @param columns the names in the same comparison, assignment or item of a list
 */
public record SqlLiteral(String text, boolean quoted, String type, Role role, Set<String> columns) {

  /** What is done with a literal. */
  public enum Role {
    VALUE,
    /**
     * It is written to a table, by the {@code VALUES} or select list of an insert, or by {@code
     * SET}.
     */
    STORED,
    /** It is compared by order. */
    RANGE,
    LIKE,
    /** A regular expression, or a full-text query. */
    SEARCH,
    /** It names a field of a document, a setting or a text search configuration. */
    NAME
  }

  private static final Set<String> BOUNDARIES =
      words(
          "select from where on having and or then else end by set values returning limit offset fetch join union intersect except");
  private static final Set<String> NO_COLUMNS =
      words(
          "not in is like ilike similar to any all array null true false case when as distinct between escape"
              + " varying precision with without at time zone interval collate");
  private static final Set<String> TAKE_A_NAME =
      words(
          "to_tsvector to_tsquery plainto_tsquery phraseto_tsquery websearch_to_tsquery current_setting nextval");

  /**
   * Returns a text without its comments, and with other SQL for each literal for which the function
   * gives some.
   */
  public static String replaceAll(
      SqlTokens tokens, Function<SqlLiteral, @Nullable String> replacement) {
    Map<Integer, SqlLiteral> literals = in(tokens);
    return tokens.replace(i -> literals.containsKey(i) ? replacement.apply(literals.get(i)) : null);
  }

  /** Finds the literals, by the indexes of their tokens. */
  public static Map<Integer, SqlLiteral> in(SqlTokens tokens) {
    Map<Integer, SqlLiteral> literals = new HashMap<>();
    BitSet stored = stored(tokens);
    for (int start = 0, end; start < tokens.size(); start = end) {
      end = endOfTerm(tokens, start);
      Set<String> columns = columns(tokens, start, end);
      Role role = Role.VALUE;
      for (int i = start; i < end; i++) {
        role = roleAfter(tokens.at(i), role);
        boolean quoted = tokens.kind(i) == SqlTokens.Kind.STRING;
        if (quoted || (tokens.kind(i) == SqlTokens.Kind.NUMBER && !isModifier(tokens, i))) {
          String type = tokens.is(i + 1, "::") ? tokens.at(i + 2) : "";
          Role own = stored.get(i) ? Role.STORED : type.equals("tsquery") ? Role.SEARCH : role;
          literals.put(
              i,
              new SqlLiteral(
                  tokens.value(i),
                  quoted,
                  type,
                  quoted && isName(tokens, i) ? Role.NAME : own,
                  columns));
        }
      }
    }
    return literals;
  }

  private static int endOfTerm(SqlTokens tokens, int start) {
    boolean between = false;
    int depth = tokens.depth(start);
    int end = start + 1;
    for (; end < tokens.size(); end++) {
      depth = Math.min(depth, tokens.depth(end));
      if (between && tokens.is(end, "and")) {
        between = false;
      } else if ((BOUNDARIES.contains(tokens.at(end)) && !tokens.is(end - 1, ".", "distinct"))
          || (tokens.is(end, ",") && tokens.depth(end) == depth)) {
        break;
      }
      between |= tokens.is(end, "between");
    }
    return end;
  }

  private static Set<String> columns(SqlTokens tokens, int start, int end) {
    Set<String> names = new HashSet<>();
    for (int i = start; i < end; i++) {
      if (!tokens.is(i + 1, "(", ".")
          && !tokens.is(i - 1, "::", "as")
          && !BOUNDARIES.contains(tokens.at(i))
          && !NO_COLUMNS.contains(tokens.at(i))) {
        names.add(tokens.name(i));
      }
    }
    names.remove("");
    return Set.copyOf(names);
  }

  private static Role roleAfter(String token, Role before) {
    return switch (token) {
      case "<", "<=", ">", ">=", "between", "~<~", "~<=~", "~>~", "~>=~" -> Role.RANGE;
      case "like", "ilike", "~~", "~~*", "!~~", "!~~*", "^@" -> Role.LIKE;
      case "~", "~*", "!~", "!~*", "similar" -> Role.SEARCH;
      case "=", "<>", "in" -> Role.VALUE;
      default -> token.startsWith("regexp_") ? Role.SEARCH : before;
    };
  }

  private static boolean isName(SqlTokens tokens, int at) {
    return tokens.is(at - 1, "->", "->>", "#>", "#>>", "?", "??", "?|", "?&")
        || (tokens.is(at - 1, "(")
            && TAKE_A_NAME.contains(tokens.at(at - 2))
            && (!tokens.at(at - 2).contains("to_ts") || tokens.is(at + 1, ",", "::")));
  }

  /** Tells whether a number is part of a type, as in {@code ::numeric(10, 2)}. */
  private static boolean isModifier(SqlTokens tokens, int at) {
    int open = tokens.is(at - 1, ",") ? at - 3 : at - 1;
    return tokens.is(open, "(")
        && (tokens.is(open - 2, "::", "as") || tokens.is(open - 1, "varying", "current_timestamp"));
  }

  private static BitSet stored(SqlTokens tokens) {
    BitSet stored = new BitSet();
    boolean inserts = false;
    for (int i = 0; i < tokens.size(); i++) {
      inserts |= tokens.is(i, "insert", "merge") && tokens.is(i + 1, "into");
      if (tokens.is(i, "set") || (inserts && tokens.is(i, "values"))) {
        stored.set(i, tokens.find(i, "from", "where", "on", "returning"));
      } else if (tokens.is(i, "select")) {
        int end = tokens.find(i);
        stored.clear(i, end);
        stored.set(i, inserts ? tokens.find(i, "from", "where") : i);
      }
    }
    return stored;
  }

  private static Set<String> words(String list) {
    return Set.of(list.split(" ", -1));
  }
}
