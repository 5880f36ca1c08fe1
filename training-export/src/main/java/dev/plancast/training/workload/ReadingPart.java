package dev.plancast.training.workload;

import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.sql.Purpose;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the query inside a statement: what it reads, with nothing that changes or locks a row. */
final class ReadingPart {

  private ReadingPart() {}

  /** Returns the query, which is the statement's own text where that is a plain query already. */
  static Optional<String> of(String sql) {
    SqlTokens tokens = SqlTokens.of(sql);
    int start =
        tokens.is(0, "with")
            ? tokens.find(0, "select", "table", "values", "insert", "update", "delete", "merge")
            : 0;
    String with = start == 0 ? "" : tokens.source(0, start) + " ";
    return switch (tokens.at(start)) {
      case "select", "table", "(" -> Optional.of(withoutEffects(sql, tokens, start));
      case "update" -> Optional.of(with + ofUpdate(tokens, start));
      case "delete" -> Optional.of(with + ofDelete(tokens, start));
      case "merge" -> Optional.of(with + ofMerge(tokens, start));
      case "insert" -> ofInsert(tokens, start).map(query -> with + query);
      case "declare" -> of(tokens.source(tokens.find(0, "for") + 1, tokens.size()));
      case "copy" -> tokens.is(1, "(") ? of(tokens.source(2, tokens.find(2))) : Optional.empty();
      case "create" -> Purpose.of(sql) == Purpose.WORK ? ofCreate(tokens) : Optional.empty();
      // A WITH whose main query is in parentheses.
      default -> start > 0 ? Optional.of(sql) : Optional.empty();
    };
  }

  /** Returns the count of a query's outermost LIMIT, which its plan won't show. */
  static OptionalDouble limit(String query) {
    SqlTokens tokens = SqlTokens.of(query);
    int word = tokens.find(0, "limit", "fetch");
    int count = word + (tokens.is(word, "fetch") ? 2 : 1);
    return tokens.at(count).matches("\\d+")
        ? OptionalDouble.of(Double.parseDouble(tokens.at(count)))
        : OptionalDouble.empty();
  }

  private static String withoutEffects(String sql, SqlTokens tokens, int start) {
    int into = tokens.find(start, "into");
    int from = tokens.find(into, "from");
    int lock = tokens.find(start, "for");
    if (into == tokens.size() && lock == tokens.size()) {
      return sql;
    }
    return joined(
        tokens.source(0, Math.min(into, lock)),
        tokens.source(from, lock),
        tokens.source(tokens.find(lock, "limit", "offset", "fetch"), tokens.size()));
  }

  private static String ofUpdate(SqlTokens tokens, int start) {
    int set = tokens.find(start, "set");
    return rowsOf(
        tokens, tokens.source(start + 1, set), tokens.find(set, "from", "where", "returning"));
  }

  private static String ofDelete(SqlTokens tokens, int start) {
    int rest = tokens.find(start, "using", "where", "returning");
    return rowsOf(tokens, tokens.source(start + 2, rest), rest);
  }

  // Every column, so that the plan visits the heap as the change itself would.
  private static String rowsOf(SqlTokens tokens, String table, int rest) {
    boolean joins = tokens.is(rest, "from", "using");
    return joined(
        "SELECT * FROM",
        joins ? table + "," : table,
        tokens.source(joins ? rest + 1 : rest, tokens.find(rest, "returning")));
  }

  private static String ofMerge(SqlTokens tokens, int start) {
    int using = tokens.find(start, "using");
    return joined(
        "SELECT * FROM",
        tokens.source(start + 2, using),
        "JOIN",
        tokens.source(using + 1, tokens.find(using, "when")));
  }

  private static Optional<String> ofInsert(SqlTokens tokens, int start) {
    int query = tokens.find(start, "select", "with", "table", "values", "(");
    if (tokens.is(query, "(") && !tokens.is(query + 1, "select", "with")) {
      query = tokens.find(query + 1, ")");
      query = tokens.find(query + 1, "select", "with", "table", "values", "(");
    }
    int end = tokens.find(query, "on", "returning");
    while (tokens.is(end, "on") && !tokens.is(end + 1, "conflict")) {
      end = tokens.find(end + 1, "on", "returning");
    }
    // A label keeps numbers, but those that are inserted may be secrets, and no plan depends on
    // them.
    int outputs = tokens.find(query, "from");
    return of(
        tokens.replace(
            query,
            end,
            i ->
                i < outputs
                        && tokens.depth(i) == 0
                        && tokens.kind(i) == SqlTokens.Kind.NUMBER
                        && tokens.is(i - 1, "select", ",")
                    ? "1"
                    : null));
  }

  private static Optional<String> ofCreate(SqlTokens tokens) {
    int size = tokens.size();
    return of(
        tokens.source(
            tokens.find(0, "as") + 1,
            tokens.is(size - 1, "data") && tokens.is(size - 2, "with") ? size - 2 : size));
  }

  private static String joined(String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(" "));
  }
}
