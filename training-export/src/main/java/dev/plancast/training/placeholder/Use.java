package dev.plancast.training.placeholder;

import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.placeholder.Mentions.Mention;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a placeholder is compared with a column. Immutable.
 *
 * @param operator such as {@code <} or {@code like}; the upper end of a BETWEEN reads as {@code <=}
 * @param function what is applied to the column first, or empty
 * @param field the field that is taken from the column's documents first, or empty
 */
record Use(Mention mention, String operator, String function, String field, Form form) {

  /** How the placeholder stands in its side of the comparison. */
  enum Form {
    /** It is all of it, or one of a list. */
    VALUE,
    /** It is the array of {@code ANY (?)}. */
    ARRAY,
    /** It is in {@code ARRAY[...]}. */
    ELEMENT,
    /** A function or an operator stands between it and the column, so it may be of any type. */
    COMPUTED
  }

  private static final Set<String> COMPARISONS =
      Set.of(
          "=", "<>", "!=", "<", "<=", ">", ">=", "like", "ilike", "~~", "~~*", "~", "~*", "!~",
          "!~*", "^@", "@@", "in", "between", "@>", "<@", "&&");
  private static final Set<String> BOUNDARIES =
      Set.of(
          "", "select", "where", "on", "having", "and", "or", "when", "then", "else", "set", "by",
          "values");

  /** Tells whether the placeholder has the column's type, or is an array of that. */
  boolean direct() {
    return form != Form.COMPUTED;
  }

  /** Returns the placeholder's type as the column suggests it, or empty text. */
  String likelyType() {
    String declared = mention.column().type();
    if (!function.isEmpty() || !field.isEmpty()) {
      return "";
    } else if (form == Form.ARRAY || declared.endsWith("[]")) {
      return "_text";
    }
    return switch (mention.column().kind()) {
      case TIME -> "timestamp";
      case LABEL, OTHER -> declared;
      default -> "";
    };
  }

  /** Finds the nearest column on the other side of the comparison that a placeholder is in. */
  static Optional<Use> find(SqlTokens tokens, int placeholder, Mentions mentions) {
    int at = placeholder - 1;
    while (!BOUNDARIES.contains(tokens.at(at)) && !COMPARISONS.contains(tokens.at(at))) {
      at--;
    }
    Form form = form(tokens, at + 1, placeholder);
    String operator = tokens.at(at);
    if (operator.equals("and") && tokens.is(rangeStart(tokens, at), "between")) {
      operator = "<=";
      at = rangeStart(tokens, at);
    }
    if (COMPARISONS.contains(operator)) {
      return column(tokens, at, -1, operator, form, mentions);
    }
    return COMPARISONS.contains(tokens.at(placeholder + 1))
        ? column(tokens, placeholder + 1, 1, "=", Form.COMPUTED, mentions)
        : Optional.empty();
  }

  private static Form form(SqlTokens tokens, int start, int placeholder) {
    if (tokens.kind(placeholder + 1) == SqlTokens.Kind.SYMBOL
        && !tokens.is(placeholder + 1, ")", ",", "]", "::")) {
      return Form.COMPUTED;
    }
    String before =
        IntStream.range(start, Math.min(placeholder, start + 5))
            .mapToObj(tokens::at)
            .collect(Collectors.joining());
    return switch (before) {
      case "", "(" -> tokens.is(placeholder + 1, "::") ? Form.COMPUTED : Form.VALUE;
      case "any(", "all(" -> Form.ARRAY;
      case "array[", "any(array[", "all(array[" -> Form.ELEMENT;
      default -> Form.COMPUTED;
    };
  }

  private static int rangeStart(SqlTokens tokens, int and) {
    int at = and - 1;
    while (!BOUNDARIES.contains(tokens.at(at)) && !tokens.is(at, "between")) {
      at--;
    }
    return at;
  }

  private static Optional<Use> column(
      SqlTokens tokens, int from, int step, String operator, Form form, Mentions mentions) {
    for (int at = from + step; !BOUNDARIES.contains(tokens.at(at)); at += step) {
      Optional<Mention> column = mentions.column(at);
      if (column.isPresent()) {
        String function = step < 0 && tokens.is(from - 1, ")") ? function(tokens, at) : "";
        String field = tokens.is(at + 1, "->>") ? tokens.value(at + 2) : "";
        boolean bare = at + 1 == from || (tokens.is(at + 1, "not") && at + 2 == from);
        return Optional.of(
            new Use(column.get(), operator, function, field, bare ? form : Form.COMPUTED));
      }
    }
    return Optional.empty();
  }

  private static String function(SqlTokens tokens, int column) {
    int open = column;
    while (open > 0 && !tokens.is(open, "(")) {
      open--;
    }
    String name = BOUNDARIES.contains(tokens.at(open - 1)) ? "" : tokens.at(open - 1);
    return name.equals("extract") ? tokens.at(open + 1) : name;
  }
}
