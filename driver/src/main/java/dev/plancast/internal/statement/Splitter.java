package dev.plancast.internal.statement;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.postgresql.core.Parser;

/** Finds the statements in a text. A mistake is unsafe: {@code EXPLAIN a; b} would execute b. */
final class Splitter {

  private Splitter() {}

  /** Splits at the semicolons outside parentheses and {@code BEGIN ATOMIC} bodies. */
  static List<Tokens> split(Tokens tokens) {
    List<Tokens> statements = new ArrayList<>();
    int first = 0;
    int parentheses = 0;
    int blocks = 0;
    for (int i = 0; i <= tokens.size(); i++) {
      parentheses += tokens.nesting(i);
      if (i == tokens.size() || (parentheses == 0 && blocks == 0 && tokens.is(i, ";"))) {
        if (i > first) {
          statements.add(tokens.slice(first, i));
        }
        first = i + 1;
      } else if (blocks > 0) {
        blocks += tokens.is(i, "case") ? 1 : tokens.is(i, "end") ? -1 : 0;
      } else if (tokens.is(i, "atomic") && tokens.is(i - 1, "begin")) {
        blocks = tokens.is(first, "create") ? 1 : 0;
      }
    }
    return statements;
  }

  /**
   * Tells whether both the server and pgjdbc will take the text for exactly one statement, and find
   * its end. They read a few rare strings differently, and either may be the one that splits.
   */
  static boolean isSingle(Tokens statement, String text, Dialect dialect) {
    int depth = 0;
    for (int i = 0; i < statement.size(); i++) {
      depth += statement.nesting(i);
      if (depth < 0 || statement.is(i, ";")) {
        return false;
      }
    }
    if (text.indexOf(';') < 0 && text.indexOf('\\') < 0) {
      return depth == 0;
    }
    try {
      boolean standard = dialect.standardStrings();
      return depth == 0
          && Parser.replaceProcessing(text, true, standard).equals(text)
          && Parser.parseJdbcSql(text, standard, true, true, false, false).size() == 1
          && Parser.parseJdbcSql(text + ";END", standard, true, true, false, false).size() == 2;
    } catch (SQLException e) {
      return false;
    }
  }
}
