package dev.plancast.training.check;

import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.internal.sql.SqlTokens.Kind;

/** Names a statement in a report and in a baseline. */
final class StatementName {
  /** A longer list of plain columns is an ORM's, and changes with every field of an entity. */
  private static final int LONGEST_SELECT_LIST = 40;

  private StatementName() {}

  /**
   * Returns the text on one line, with a question mark for each value or list of values. Comments
   * and a long select list are left out.
   */
  static String of(String sql) {
    SqlTokens tokens = SqlTokens.of(sql);
    int from = tokens.find(0, "from");
    boolean elided =
        tokens.is(0, "select")
            && tokens.source(1, from).length() > LONGEST_SELECT_LIST
            && tokens.find(0, "(", "distinct") > from
            && from < tokens.size();
    String text =
        tokens.replace(
            elided ? from : 0,
            tokens.size(),
            i -> tokens.isValue(i) && !isPosition(tokens, i) ? "?" : null);
    return (elided ? tokens.source(0, 1) + " ... " : "")
        + text.replaceAll("[\\s\\p{Cc}\\p{Zl}\\p{Zp}]+", " ")
            .replace("(-?)", "?")
            .replaceAll("\\?(::\\w+)?(?: ?, ?\\?(?:::\\w+)?)++", "?$1")
            .replaceAll("\\(\\?\\)(?: ?, ?\\(\\?\\))++", "(?)");
  }

  private static boolean isPosition(SqlTokens tokens, int index) {
    return tokens.kind(index) == Kind.NUMBER && tokens.is(index - 1, "by");
  }
}
