package dev.plancast.internal.estimate;

import dev.plancast.internal.cache.BoundedCache;
import dev.plancast.internal.request.Parameter;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.sql.Kind;
import dev.plancast.internal.sql.Lookup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was lately learned from the server under the same circumstances, by any connection of the
 * JVM. Nothing is ever removed: a change makes new circumstances, and the old entries fade out.
 * Immutable, so that a plan is kept under the circumstances from before it was asked for.
 */
final class Memory {

  private static final BoundedCache<Key, Aged> ENTRIES = new BoundedCache<>(32 << 20);
  private static final int ENTRY_BYTES = 500;
  private static final int PARAMETER_BYTES = 150;

  private final Circumstances circumstances;
  private final Object dataEpoch;
  private final long now = System.nanoTime();

  /**
   * Opens the memory.
   *
   * @param session the key of sessions that plan alike
   * @param model the version that does the scoring
   * @param maxAge in nanoseconds
   */
  Memory(Database database, String session, Object model, long maxAge) {
    this.circumstances = new Circumstances(database.schemaEpoch(), session, model, maxAge);
    this.dataEpoch = database.dataEpoch();
  }

  /** Finds a plan that holds for any values, or else for these. */
  @Nullable Planning recall(Query query) {
    Planning planning = (Planning) get(keyForShape(query));
    return planning != null ? planning : (Planning) get(keyForValues(query));
  }

  void keep(Query query, Planning planning, int planLength) {
    boolean forAnyValues = planning.forAnyValues();
    Key key = forAnyValues ? keyForShape(query) : keyForValues(query);
    put(key, planning, 2L * planLength + bytes(query, !forAnyValues));
  }

  /** Tells whether a lookup of this shape has been here before. */
  boolean meetsAgain(Query query) {
    Key shape = keyForShape(query);
    Key key = shape == null ? null : new Key(circumstances, "met", List.of(shape));
    if (get(key) != null) {
      return true;
    }
    put(key, true, bytes(query, false));
    return false;
  }

  @Nullable UniqueKeys recallKeys(String table) {
    return (UniqueKeys) get(new Key(circumstances, table, List.of()));
  }

  void keepKeys(String table, UniqueKeys keys) {
    put(new Key(circumstances, table, List.of()), keys, ENTRY_BYTES);
  }

  private @Nullable Key keyForShape(Query query) {
    Lookup lookup = query.command().lookup();
    if (lookup == null) {
      return null;
    }
    List<Object> details = new ArrayList<>(query.parameters().size() + 1);
    details.add(query.limit());
    for (Parameter parameter : query.parameters()) {
      details.add(parameter.type());
    }
    return new Key(circumstances, lookup.shape(), details);
  }

  private @Nullable Key keyForValues(Query query) {
    if (query.command().kind() != Kind.QUERY) {
      return null;
    }
    List<Object> details = new ArrayList<>(query.parameters().size() + 1);
    details.add(dataEpoch);
    for (Parameter parameter : query.parameters()) {
      Object identity = parameter.identity();
      if (identity == null) {
        return null;
      }
      details.add(identity);
    }
    return new Key(circumstances, query.command().text(), details);
  }

  private static long bytes(Query query, boolean withValues) {
    long bytes = 2L * query.command().text().length();
    for (Parameter parameter : query.parameters()) {
      bytes += PARAMETER_BYTES + (withValues ? parameter.bytes() : 0);
    }
    return bytes;
  }

  private @Nullable Object get(@Nullable Key key) {
    Aged entry = key == null ? null : ENTRIES.get(key);
    return entry != null && now - entry.since < circumstances.maxAge ? entry.value : null;
  }

  private void put(@Nullable Key key, Object value, long bytes) {
    if (key != null) {
      ENTRIES.put(key, new Aged(value, now), ENTRY_BYTES + bytes);
    }
  }

  private record Circumstances(Object schemaEpoch, String session, Object model, long maxAge) {}

  private record Key(Circumstances circumstances, String text, List<Object> details) {}

  private record Aged(Object value, long since) {}
}
