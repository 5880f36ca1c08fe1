package dev.plancast.internal.statement;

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
    boolean readsSettings,
    String obstacle) {

  /** Makes the command for text that can't be read, and so might do anything. */
  static Command unreadable(String obstacle) {
    return opaque(Effect.SCHEMA, obstacle);
  }

  /** Reads a statement that follows the given number of placeholders. */
  static Command of(Tokens statement, int placeholdersBefore, Dialect dialect) {
    Classifier.Reading reading = Classifier.read(statement);
    Tokens query = reading.query();
    if (reading.kind() == Kind.OPAQUE) {
      String name = query.is(0, "{") ? "call" : query.lowerCase(0);
      return opaque(reading.effect(), "this " + name + " statement has no plan to ask for");
    }
    String text = query.preparedText();
    if (reading.kind() != Kind.FREE && !Splitter.isSingle(query, text, dialect)) {
      return unreadable("it isn't clear where the statement ends");
    }
    String masked = query.maskedText();
    boolean plain = reading.kind() == Kind.QUERY && reading.effect() == Effect.NONE;
    return new Command(
        reading.kind(),
        reading.effect(),
        text,
        masked,
        placeholdersBefore + statement.before(query).placeholders(),
        query.placeholders(),
        stored(query),
        RowLimit.of(query),
        plain ? TemplateReader.read(query, masked) : null,
        query.contains("current_setting", "\"current_setting\""),
        "");
  }

  private static Command opaque(Effect effect, String obstacle) {
    return new Command(Kind.OPAQUE, effect, "", "", 0, 0, 0, RowLimit.NONE, null, false, obstacle);
  }

  private static int stored(Tokens query) {
    int end = 0;
    if (query.isAny(0, "insert", "update")) {
      while (end < query.size() && !query.isAny(end, "select", "from", "where")) {
        end++;
      }
    }
    return query.slice(0, end).placeholders();
  }
}
