package dev.plancast.internal.statement;

import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * All that a statement's words say about it, whatever its literals and comments are. It is worked
 * out once for statements that differ only in those, and holds none of them. Immutable.
 *
 * @param queryStart the index of the first token that EXPLAIN is given
 * @param queryEnd the index after the last one
 * @param mayHaveLimit whether that part has the word LIMIT or FETCH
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
    boolean readsSettings) {

  /** The memory for all that is remembered of texts. None of it depends on a database. */
  static final MemoryBudget TEXT_BUDGET = new MemoryBudget(8 << 20);

  private static final BoundedCache<String, StatementShape> KNOWN = new BoundedCache<>(TEXT_BUDGET);
  private static final int ENTRY_BYTES = 400;
  private static final int SLOT_BYTES = 80;

  static StatementShape of(Tokens statement) {
    String key = statement.shapeKey();
    StatementShape shape = KNOWN.get(key);
    if (shape == null) {
      shape = read(statement);
      // Only in EXPLAIN (ANALYZE 0) does a literal decide what kind of statement it is.
      if (!statement.is(0, "explain")) {
        long slots = shape.template == null ? 0 : shape.template.slots().size();
        KNOWN.put(key, shape, ENTRY_BYTES + 4L * key.length() + SLOT_BYTES * slots);
      }
    }
    return shape;
  }

  private static StatementShape read(Tokens statement) {
    Classifier.Reading reading = Classifier.read(statement);
    Tokens query = reading.query();
    int start = statement.before(query).size();
    boolean plain = reading.kind() == Kind.QUERY && reading.effect() == Effect.NONE;
    return new StatementShape(
        reading.kind(),
        reading.effect(),
        start,
        start + query.size(),
        query.maskedText(),
        query.placeholders(),
        stored(query),
        query.contains("limit", "fetch"),
        plain ? TemplateReader.read(query) : null,
        query.contains("current_setting", "\"current_setting\""));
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
