package dev.plancast.internal.estimate;

import dev.plancast.internal.cache.BoundedCache;
import dev.plancast.internal.request.Parameter;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.sql.Kind;
import dev.plancast.internal.sql.Lookup;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What was lately learned from the server under the same circumstances, by any connection of the
 * JVM. Nothing is ever removed: a change makes new circumstances, and the old entries fade out.
 *
 * @param epoch the database's, which its DDL replaces
 * @param session the key of sessions that plan alike
 * @param model the version that does the scoring
 * @param maxAge in nanoseconds
 */
record Memory(Object epoch, String session, Object model, long maxAge) {

  private static final BoundedCache<Key, Aged> ENTRIES = new BoundedCache<>(32 << 20);
  private static final int OVERHEAD = 500;

  /** Finds a plan that holds for any values, or else for these. */
  @Nullable Planning recall(Query query) {
    Planning planning = (Planning) get(keyForAnyValues(query));
    return planning != null ? planning : (Planning) get(keyForValues(query));
  }

  void keep(Query query, Planning planning, int planLength) {
    long bytes = 2L * planLength + 2L * query.command().text().length();
    for (Parameter parameter : query.parameters()) {
      bytes += 150 + (planning.forAnyValues() ? 0 : parameter.bytes());
    }
    put(planning.forAnyValues() ? keyForAnyValues(query) : keyForValues(query), planning, bytes);
  }

  @Nullable UniqueKeys recallKeys(String table) {
    return (UniqueKeys) get(new Key(this, table, List.of(UniqueKeys.class)));
  }

  void keepKeys(String table, UniqueKeys keys) {
    put(new Key(this, table, List.of(UniqueKeys.class)), keys, OVERHEAD);
  }

  private @Nullable Key keyForAnyValues(Query query) {
    Lookup lookup = query.command().lookup();
    return lookup == null ? null : key(lookup.shape(), query, Parameter::type);
  }

  private @Nullable Key keyForValues(Query query) {
    return query.command().kind() == Kind.QUERY
        ? key(query.command().text(), query, Parameter::identity)
        : null;
  }

  private @Nullable Key key(
      String text, Query query, Function<Parameter, @Nullable Object> detail) {
    List<Object> details = new ArrayList<>(query.parameters().size() + 1);
    details.add(query.limit());
    for (Parameter parameter : query.parameters()) {
      Object next = detail.apply(parameter);
      if (next == null) {
        return null;
      }
      details.add(next);
    }
    return new Key(this, text, details);
  }

  private @Nullable Object get(@Nullable Key key) {
    Aged entry = key == null ? null : ENTRIES.get(key);
    return entry != null && System.nanoTime() - entry.since < maxAge ? entry.value : null;
  }

  private static void put(@Nullable Key key, Object value, long bytes) {
    if (key != null) {
      ENTRIES.put(key, new Aged(value, System.nanoTime()), OVERHEAD + bytes);
    }
  }

  private record Key(Memory circumstances, String text, List<Object> details) {}

  private record Aged(Object value, long since) {}
}
