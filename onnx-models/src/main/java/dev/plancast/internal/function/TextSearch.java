package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Full-text search. The server makes each text's {@code tsvector} at sampling, and the planner
 * turns a query's words into lexemes, so no dictionary is needed here. Positions aren't kept.
 */
public final class TextSearch {

  /** Marks a vector from which rare lexemes were left out. Unlike a lexeme, it has no quotes. */
  public static final String MORE = "~";

  /**
   * A column of vectors in a sample.
   *
   * @param source the table's column that it is made from
   * @param configuration the text search configuration, which is empty text for the session's own,
   *     and absent where the source itself holds vectors
   */
  public record Vector(String source, Optional<String> configuration) {

    private static final Pattern NAME = Pattern.compile("(?s)to_tsvector\\(([\\w.]*), (.+)\\)");

    /** Reads a {@link #column}'s name, if the table has such a source and may give its values. */
    public static Optional<Vector> named(String name, Table table) {
      Matcher made = NAME.matcher(name);
      Vector vector =
          made.matches()
              ? new Vector(made.group(2), Optional.of(made.group(1)))
              : new Vector(name, Optional.empty());
      return table.columns().stream()
          .filter(column -> column.name().equals(vector.source) && !column.withheld())
          .filter(
              column ->
                  vector.configuration.isPresent()
                      ? column.kind() == Table.Kind.TEXT
                      : column.type().equals("tsvector"))
          .findFirst()
          .map(column -> vector);
    }

    /** Returns the sample's column, which the catalog lists only if it is the source. */
    public Table.Column column() {
      String name =
          configuration.map(it -> "to_tsvector(" + it + ", " + source + ")").orElse(source);
      return new Table.Column(name, "tsvector", Table.Kind.OTHER);
    }
  }

  private static final int MAX_DEPTH = 100;

  private final String query;
  private final Operand vector;
  private int at;

  private TextSearch(String query, Operand vector) {
    this.query = query;
    this.vector = vector;
  }

  /**
   * Computes {@code to_tsvector} of columns that are joined by spaces, and perhaps coalesced.
   *
   * @param vectorOf gives a column's vectors
   */
  public static Operand vector(Expression text, Function<String, Operand> vectorOf) {
    if (text instanceof Expression.Column column) {
      return vectorOf.apply(column.name());
    } else if (text instanceof Expression.Cast cast && cast.type().equals("text")) {
      return vector(cast.operand(), vectorOf);
    } else if (isBlank(text)) {
      return Operand.of(SqlType.TSVECTOR, "");
    } else if (text instanceof Expression.Call call && call.arguments().size() == 2) {
      List<Expression> parts = call.arguments();
      InexactEvaluationException.unless(
          call.name().equals("coalesce")
              || (call.name().equals("||")
                  && (endsInSpace(parts.get(0)) || isBlank(parts.get(1)))));
      List<Operand> vectors = parts.stream().map(part -> vector(part, vectorOf)).toList();
      return Functions.apply(call.name(), vectors, new SessionTime(null, null));
    }
    throw new InexactEvaluationException();
  }

  private static boolean isBlank(Expression text) {
    return text instanceof Expression.Constant constant
        && constant.text() != null
        && constant.text().isBlank();
  }

  private static boolean endsInSpace(Expression text) {
    return (text instanceof Expression.Call call && call.name().equals("||"))
        ? endsInSpace(call.arguments().get(call.arguments().size() - 1))
        : text instanceof Expression.Constant constant && " ".equals(constant.text());
  }

  static Operand apply(String name, List<Operand> arguments) {
    InexactEvaluationException.unless(arguments.size() == 2);
    boolean turned = arguments.get(0).type() == SqlType.TSQUERY;
    Operand vector = arguments.get(turned ? 1 : 0);
    Operand other = arguments.get(turned ? 0 : 1);
    InexactEvaluationException.unless(vector.type() == SqlType.TSVECTOR);
    return switch (name) {
      case "setweight" -> vector;
      case "||" -> vector.zip(other, SqlType.TSVECTOR, (a, b) -> a + " " + b);
      case "@@" -> new TextSearch((String) other.constant(SqlType.TSQUERY), vector).matches();
      default -> throw new InexactEvaluationException();
    };
  }

  private Operand matches() {
    if (query.isEmpty()) {
      return vector.test(text -> false);
    }
    Predicate<String> test = any(0);
    // What is left is a phrase or a weight.
    InexactEvaluationException.unless(at == query.length());
    return vector.test(test);
  }

  private Predicate<String> any(int depth) {
    List<Predicate<String>> choices = new ArrayList<>();
    do {
      List<Predicate<String>> all = new ArrayList<>();
      do {
        all.add(operand(depth));
      } while (skip(" & "));
      choices.add(text -> all.stream().allMatch(test -> test.test(text)));
    } while (skip(" | "));
    return text -> choices.stream().anyMatch(test -> test.test(text));
  }

  private Predicate<String> operand(int depth) {
    InexactEvaluationException.unless(depth < MAX_DEPTH);
    if (skip("!")) {
      return operand(depth + 1).negate();
    }
    if (skip("( ")) {
      Predicate<String> inner = any(depth + 1);
      InexactEvaluationException.unless(skip(" )"));
      return inner;
    }
    int end = query.indexOf('\'', at + 1);
    InexactEvaluationException.unless(query.startsWith("'", at) && end > 0);
    String opened = query.substring(at, end);
    at = end + 1;
    String piece = skip(":*") ? opened : opened + "'";
    // A lexeme that no vector shows may be among the rare ones that were left out.
    InexactEvaluationException.unless(isInAnyVector(piece) || !isInAnyVector(MORE));
    return text -> holds(text, piece);
  }

  private boolean isInAnyVector(String piece) {
    return vector.columns().stream().anyMatch(column -> column.mayHold(piece));
  }

  private static boolean holds(String vector, String piece) {
    for (int found = vector.indexOf(piece); found >= 0; found = vector.indexOf(piece, found + 1)) {
      if (found == 0 || vector.charAt(found - 1) == ' ') {
        return true;
      }
    }
    return false;
  }

  private boolean skip(String expected) {
    boolean found = query.startsWith(expected, at);
    at += found ? expected.length() : 0;
    return found;
  }
}
