package dev.plancast.internal.statement;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a script. Immutable.
 *
 * @param text what EXPLAIN is given, as a prepared statement takes it
 * @param masked that text without comments, and with a question mark for each literal
 * @param firstParameter how many of the script's placeholders come before that text
 * @param parameters how many placeholders the text has
 * @param stored how many of the first of those are only stored, so that no plan depends on them
 * @param template present if a bound may hold for other values too
 * @param literals those of the template's slots, as written and with their quotes
 * @param readsSettings whether its text calls {@code current_setting}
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
    boolean readsSettings,
    String obstacle) {

  /** Makes the command for text that can't be read, and so might do anything. */
  static Command unreadable(String obstacle) {
    return opaque(Effect.SCHEMA, obstacle);
  }

  /** Reads a statement that follows the given number of placeholders. */
  static Command of(Tokens statement, int placeholdersBefore, Dialect dialect) {
    StatementShape shape = StatementShape.of(statement);
    Tokens query = statement.slice(shape.queryStart(), shape.queryEnd());
    if (shape.kind() == Kind.OPAQUE) {
      String name = query.is(0, "{") ? "call" : query.lowerCase(0);
      return opaque(shape.effect(), "this " + name + " statement has no plan to ask for");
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
        shape.readsSettings(),
        "");
  }

  private static Command opaque(Effect effect, String obstacle) {
    return new Command(
        Kind.OPAQUE, effect, "", "", 0, 0, 0, RowLimit.NONE, null, List.of(), false, obstacle);
  }
}
