package dev.plancast.internal.statement;

import dev.plancast.internal.jvm.BoundedCache;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.postgresql.core.Parser;

/**
 * The text that an application hands to JDBC, read. Immutable.
 *
 * @param masked the text without comments, and with a question mark for each literal
 * @param parameters how many placeholders it has
 * @param tags its SQLCommenter tags
 */
public record Script(
    String sql, String masked, List<Command> commands, int parameters, Map<String, String> tags) {

  /** The longest text that is read, in characters. */
  private static final int MAX_LENGTH = 8_000_000;

  private static final BoundedCache<String, Script> PREPARED = new BoundedCache<>();
  private static final int ENTRY_BYTES = 500;
  private static final int LITERAL_BYTES = 50;

  /** Reads any text. One that can't be read becomes a single opaque command. */
  public static Script of(String sql, Dialect dialect) {
    // Only prepared statements come back often, and nearly all have this one dialect.
    if (!(dialect.placeholders() && dialect.escapes() && dialect.standardStrings())) {
      return read(sql, dialect);
    }
    Script script = PREPARED.get(sql);
    if (script == null) {
      script = read(sql, dialect);
      long literals = script.commands.stream().mapToLong(each -> each.literals().size()).sum();
      PREPARED.put(
          sql,
          script,
          ENTRY_BYTES + 5L * sql.length() + LITERAL_BYTES * literals,
          StatementShape.KEPT_NANOS);
    }
    return script;
  }

  private static Script read(String sql, Dialect dialect) {
    if (sql.length() > MAX_LENGTH) {
      return unreadable(sql, "its text is longer than " + MAX_LENGTH + " characters");
    }
    String text = sql;
    if (dialect.escapes() && sql.indexOf('{') >= 0) {
      try {
        text = Parser.replaceProcessing(sql, true, dialect.standardStrings());
      } catch (SQLException | RuntimeException e) {
        return unreadable(sql, "it has a malformed JDBC escape or quote");
      }
    }
    LongLists.Shortened shortened = LongLists.shorten(text, dialect);
    Lexer lexer = new Lexer(shortened.sql(), dialect);
    Tokens tokens = lexer.tokens();
    if (lexer.unterminated()) {
      return unreadable(sql, "a quote or a comment in it never ends");
    }
    List<Command> commands = new ArrayList<>();
    int parameters = 0;
    for (Tokens statement : Splitter.split(tokens)) {
      commands.add(Command.of(statement, parameters, dialect, shortened.factorOf(statement)));
      parameters += statement.placeholders();
    }
    boolean same = commands.size() == 1 && commands.get(0).kind() == Kind.QUERY;
    String masked = same ? commands.get(0).masked() : tokens.maskedText();
    return new Script(sql, masked, List.copyOf(commands), parameters, Tags.in(lexer.comments()));
  }

  private static Script unreadable(String sql, String obstacle) {
    return new Script(sql, "(unreadable)", List.of(Command.unreadable(obstacle)), 0, Map.of());
  }
}
