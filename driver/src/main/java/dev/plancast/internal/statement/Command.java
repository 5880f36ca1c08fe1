package dev.plancast.internal.statement;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a script. Immutable.
 *
 * @param text what EXPLAIN is given, as a prepared statement takes it
 * @param masked that text without comments, and with a question mark for each literal
 * @param firstParameter how many of the script's placeholders come before that text
 * @param parameters how many placeholders the text has
 * @param stored how many of the first of those are only stored, so that no plan depends on them
 * @param template present for a query
 * @param literals those of the template's slots, as written and with their quotes
 * @param settingsRead the first argument of each {@code current_setting}, where it is a literal
 * @param changes what it does to its session, if anything
 * @param shortenedBy how many times as many values it has as the text, which keeps only the start
 *     of a huge list
 * @param obstacle why there is no plan, for an opaque statement
 */
public record Command(
    Kind kind,
    Effect effect,
    String text,
    String masked,
    int firstParameter,
    int parameters,
    int stored,
    RowLimit limit,
    @Nullable Template template,
    List<String> literals,
    Names names,
    List<String> settingsRead,
    @Nullable SessionChanges changes,
    double shortenedBy,
    String obstacle) {

  /** Makes the command for text that can't be read, and so might do anything. */
  static Command unreadable(String obstacle) {
    return opaque(Effect.SCHEMA, SessionChanges.ANY, obstacle);
  }

  /** Reads a statement that follows the given number of placeholders. */
  static Command of(Tokens statement, int placeholdersBefore, Dialect dialect, double shortenedBy) {
    StatementShape shape = StatementShape.of(statement);
    Tokens query = statement.slice(shape.queryStart(), shape.queryEnd());
    SessionChanges changes =
        shape.changesSession() ? SessionChanges.read(query, shape.effect()) : null;
    if (shape.kind() == Kind.OPAQUE) {
      String name = query.is(0, "{") ? "call" : query.lowerCase(0);
      return opaque(shape.effect(), changes, "this " + name + " statement has no plan to ask for");
    }
    String text = query.preparedText();
    if (shape.kind() != Kind.UTILITY && !Splitter.isSingle(query, text, dialect)) {
      return unreadable("it isn't clear where the statement ends");
    }
    return new Command(
        shape.kind(),
        shape.effect(),
        text,
        shape.masked(),
        placeholdersBefore + statement.before(query).placeholders(),
        shape.parameters(),
        shape.stored(),
        shape.mayHaveLimit() ? RowLimit.of(query) : RowLimit.NONE,
        shape.template(),
        shape.template() == null ? List.of() : query.literals(),
        shape.names(),
        shape.names().functions().contains("current_setting") ? settingsRead(query) : List.of(),
        changes,
        shortenedBy,
        "");
  }

  /** Returns the names that may be of tables that it reads, as written. */
  public List<String> tables() {
    return template == null ? List.of() : template.tables();
  }

  private static List<String> settingsRead(Tokens query) {
    List<String> names = new ArrayList<>();
    for (int i = 2; i < query.size(); i++) {
      String name = query.name(i - 2).equals("current_setting") ? query.constant(i) : null;
      if (name != null) {
        names.add(name.toLowerCase(Locale.ROOT));
      }
    }
    return List.copyOf(names);
  }

  private static Command opaque(Effect effect, @Nullable SessionChanges changes, String obstacle) {
    return new Command(
        Kind.OPAQUE,
        effect,
        "",
        "",
        0,
        0,
        0,
        RowLimit.NONE,
        null,
        List.of(),
        Names.NONE,
        List.of(),
        changes,
        1,
        obstacle);
  }
}
