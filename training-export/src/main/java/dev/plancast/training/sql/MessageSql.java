package dev.plancast.training.sql;

import dev.plancast.internal.privacy.SafeText;
import dev.plancast.internal.privacy.SqlLiteral;
import dev.plancast.internal.sql.SqlTokens;

/** Words a statement for a message, which may end up in a log. */
public final class MessageSql {

  private MessageSql() {}

  /** Returns the start of a statement: on one line, with no comment or string. */
  public static String of(String sql, int longest) {
    // The server may have refused the statement, so a string's type proves nothing.
    String text =
        SqlLiteral.replaceAll(
                SqlTokens.of(sql), it -> !it.quoted() && SafeText.isSafe(it) ? null : "?")
            .replaceAll("[\\s\\p{Cc}]+", " ");
    return text.length() <= longest ? text : text.substring(0, longest) + "...";
  }

  /** Returns the whole of a statement that has run, with only the literals that are safe. */
  public static String ofExecuted(String sql) {
    return SqlLiteral.replaceAll(SqlTokens.of(sql), it -> SafeText.isSafe(it) ? null : "?");
  }
}
