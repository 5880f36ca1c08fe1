package dev.plancast.internal.statement;

import dev.plancast.internal.jvm.BoundedCache;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * All that a statement's words say about it, whatever its literals and comments are. It is worked
 * out once for statements that differ only in those, and holds none of them. Immutable.
 *
 * @param queryStart the index of the first token that EXPLAIN is given
 * @param queryEnd the index after the last one
 * @param mayHaveLimit whether that part has the word LIMIT or FETCH
 * @param changesSession whether it may have any {@link SessionChanges}
 * @see Command for the other components
 */
record StatementShape(
    Kind kind,
    Effect effect,
    int queryStart,
    int queryEnd,
    String masked,
    int parameters,
    int stored,
    boolean mayHaveLimit,
    @Nullable Template template,
    Names names,
    boolean changesSession) {

  /** Reading a text again now and then costs less than keeping all those that never come back. */
  static final long KEPT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final BoundedCache<String, StatementShape> KNOWN = new BoundedCache<>();
  private static final int ENTRY_BYTES = 400;
  private static final int SLOT_BYTES = 80;

  static StatementShape of(Tokens statement) {
    String key = statement.shapeKey();
    StatementShape shape = KNOWN.get(key);
    if (shape == null) {
      shape = read(statement, key);
      // Only in EXPLAIN (ANALYZE 0) does a literal decide what kind of statement it is.
      if (!statement.is(0, "explain")) {
        long slots = shape.template == null ? 0 : shape.template.slots().size();
        KNOWN.put(key, shape, ENTRY_BYTES + 4L * key.length() + SLOT_BYTES * slots, KEPT_NANOS);
      }
    }
    return shape;
  }

  private static StatementShape read(Tokens statement, String key) {
    Classifier.Reading reading = Classifier.read(statement);
    Tokens query = reading.query();
    int start = statement.before(query).size();

    return new StatementShape(
        reading.kind(),
        reading.effect(),
        start,
        start + query.size(),
        query.maskedText(),
        query.placeholders(),
        stored(query),
        query.contains("limit", "fetch"),
        reading.kind() == Kind.QUERY ? TemplateReader.read(query, key) : null,
        Names.in(query),
        reading.effect() != Effect.NONE
            || query.isAny(0, "begin", "start", "savepoint", "release", "execute"));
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
