package dev.plancast.internal.observe.record;

import dev.plancast.internal.privacy.SafeText;
import dev.plancast.internal.privacy.SqlLiteral;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.internal.statement.Query;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * A statement on its way to a recording. Immutable.
 *
 * @param inlined its text with all its values, which is never written
 * @param columns those whose text the user asked to record, or {@code *} for all
 */
record RecordedSql(String inlined, List<String> columns) {

  /** Takes a statement, unless it is too long or its strings can't be found with certainty. */
  static Optional<RecordedSql> of(Query query, List<String> columns) {
    // With standard_conforming_strings off, only the driver's lexer knows where a string ends.
    if (query.command().text().contains("\\'")
        && !names(query.command().text()).equals(names(query.command().masked()))) {
      return Optional.empty();
    }
    return InlinedSql.of(query).map(sql -> new RecordedSql(sql, columns));
  }

  /** Returns the text with a placeholder for each value that isn't shown to be safe. */
  String withSafeValues() {
    SqlTokens tokens = SqlTokens.of(inlined);
    Map<Integer, SqlLiteral> literals = SqlLiteral.in(tokens);
    AtomicInteger placeholders = new AtomicInteger();
    return tokens.replace(
        i -> {
          SqlLiteral literal = literals.get(i);
          if (literal == null ? !tokens.at(i).matches("\\$\\d+") : isKept(literal)) {
            return null;
          }
          String placeholder = "$" + placeholders.incrementAndGet();
          // Whether a pattern is anchored decides whether an index can serve it.
          return literal != null
                  && literal.role() == SqlLiteral.Role.LIKE
                  && literal.text().startsWith("%")
              ? "('%' || " + placeholder + ")"
              : placeholder;
        });
  }

  private boolean isKept(SqlLiteral literal) {
    boolean asked =
        columns.contains("*")
            || (!literal.columns().isEmpty() && columns.containsAll(literal.columns()));
    return SafeText.isSafe(literal) || (asked && literal.role() != SqlLiteral.Role.STORED);
  }

  private static List<String> names(String sql) {
    SqlTokens tokens = SqlTokens.of(sql);
    return IntStream.range(0, tokens.size())
        .mapToObj(tokens::name)
        .filter(name -> !name.isEmpty())
        .toList();
  }
}
