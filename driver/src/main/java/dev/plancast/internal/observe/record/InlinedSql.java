package dev.plancast.internal.observe.record;

import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.postgresql.core.NativeQuery;
import org.postgresql.core.Parser;

/** Writes a statement with its values in place of its placeholders. */
final class InlinedSql {

  private static final int MOST_CHARACTERS = 1 << 20;

  private InlinedSql() {}

  /**
   * Returns the SQL, unless it is too long. A value that can't be written leaves {@code $1} or the
   * like behind, which training fills from the data.
   */
  static Optional<String> of(Query query) {
    String text = query.command().text();
    if (text.length() > MOST_CHARACTERS) {
      return Optional.empty();
    }
    NativeQuery parsed;
    try {
      parsed = Parser.parseJdbcSql(text, true, true, false, false, false).get(0);
    } catch (SQLException e) {
      return Optional.empty();
    }
    List<Parameter> values = query.parameters();
    StringBuilder sql = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < Math.min(values.size(), parsed.bindPositions.length); i++) {
      int at = parsed.bindPositions[i];
      String placeholder = NativeQuery.bindName(i + 1);
      sql.append(parsed.nativeSql, copied, at);
      copied = at + placeholder.length();
      // Without the spaces, a literal could join the word, sign or quote beside it.
      sql.append(at > 0 && " (,".indexOf(parsed.nativeSql.charAt(at - 1)) < 0 ? " " : "");
      sql.append(Literals.of(values.get(i)).orElse(placeholder));
      boolean last = copied == parsed.nativeSql.length();
      sql.append(last || " ),:".indexOf(parsed.nativeSql.charAt(copied)) >= 0 ? "" : " ");
      if (sql.length() > MOST_CHARACTERS) {
        return Optional.empty();
      }
    }
    return Optional.of(sql.append(parsed.nativeSql, copied, parsed.nativeSql.length()).toString());
  }
}
