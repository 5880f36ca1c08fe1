package dev.plancast.internal.estimate;

import dev.plancast.internal.cache.BoundedCache;
import dev.plancast.internal.cache.MemoryBudget;
import dev.plancast.internal.request.Parameter;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.request.Shape;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.sql.Kind;
import dev.plancast.internal.sql.Lookup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was lately learned from the server under the same circumstances, by any connection of the
 * JVM. Nothing is ever removed: a change makes new circumstances, and the old entries fade out. For
 * one thread at a time.
 */
final class Memory {

  private static final MemoryBudget BUDGET = new MemoryBudget(32 << 20);
  private static final int ENTRY_BYTES = 500;
  private static final int PARAMETER_BYTES = 150;

  private static final int AT_HAND = 32;
  private static final int AT_HAND_LENGTH = 4_000;

  private final BoundedCache<Key, Aged> entries;
  private final Circumstances circumstances;

  /** The latest short lookups. Making a key would be much of what the driver adds to one. */
  private final @Nullable Aged[] atHand = new Aged[AT_HAND];

  /**
   * Opens the memory.
   *
   * @param session the key of sessions that plan alike
   * @param model the version that does the scoring
   * @param maxAge in nanoseconds
   */
  Memory(Database database, Object schemaEpoch, String session, Object model, long maxAge) {
    this.entries = database.owned(Store.class, () -> new Store(new BoundedCache<>(BUDGET))).entries;
    this.circumstances = new Circumstances(schemaEpoch, session, model, maxAge);
  }

  boolean isFor(Object schemaEpoch, String session, Object model) {
    return circumstances.schemaEpoch.equals(schemaEpoch)
        && circumstances.session.equals(session)
        && circumstances.model.equals(model);
  }

  /** Finds a plan that holds for any values, or else for these. */
  @Nullable Planning recall(Query query, long dataEpoch) {
    Lookup lookup = query.command().lookup();
    Aged entry = lookup == null ? null : recallLookup(query, lookup.shape());
    if (entry == null) {
      entry = get(keyForValues(query, dataEpoch));
    }
    return entry == null ? null : (Planning) entry.value;
  }

  /** Keeps a plan under the epoch and the time from before it was asked for. */
  void keep(Query query, long dataEpoch, Planning planning, Explainer.Explained explained) {
    boolean forAnyValues = planning.forAnyValues();
    put(
        forAnyValues ? keyForShape("plan", query) : keyForValues(query, dataEpoch),
        new Aged(planning, explained.start()),
        2L * explained.length() + bytes(query, !forAnyValues));
  }

  /** Tells whether a lookup of this shape has been here before. */
  boolean meetsAgain(Query query) {
    Key key = keyForShape("met", query);
    if (get(key) != null) {
      return true;
    }
    put(key, new Aged(true, System.nanoTime()), bytes(query, false));
    return false;
  }

  @Nullable UniqueKeys recallKeys(String table) {
    Aged entry = get(new Key(circumstances, "keys", table));
    return entry == null ? null : (UniqueKeys) entry.value;
  }

  void keepKeys(String table, UniqueKeys keys) {
    put(new Key(circumstances, "keys", table), new Aged(keys, System.nanoTime()), ENTRY_BYTES);
  }

  private @Nullable Aged recallLookup(Query query, String shape) {
    int slot = shape.hashCode() & (AT_HAND - 1);
    Aged entry = atHand[slot];
    if (entry == null || !isFresh(entry) || !((Planning) entry.value).standsFor(query)) {
      entry = get(keyForShape("plan", query));
      if (entry != null && shape.length() <= AT_HAND_LENGTH) {
        atHand[slot] = entry;
      }
    }
    return entry;
  }

  private @Nullable Key keyForShape(String topic, Query query) {
    Shape shape = Shape.of(query);
    return shape == null ? null : new Key(circumstances, topic, shape);
  }

  private @Nullable Key keyForValues(Query query, long dataEpoch) {
    if (query.command().kind() != Kind.QUERY) {
      return null;
    }
    List<Object> details = new ArrayList<>(query.parameters().size() + 2);
    details.add(dataEpoch);
    details.add(query.command().text());
    for (Parameter parameter : query.parameters()) {
      Object identity = parameter.identity();
      if (identity == null) {
        return null;
      }
      details.add(identity);
    }
    return new Key(circumstances, "plan", details);
  }

  private static long bytes(Query query, boolean withValues) {
    long bytes = 2L * query.command().text().length();
    for (Parameter parameter : query.parameters()) {
      bytes += PARAMETER_BYTES + (withValues ? parameter.bytes() : 0);
    }
    return bytes;
  }

  private @Nullable Aged get(@Nullable Key key) {
    Aged entry = key == null ? null : entries.get(key);
    return entry != null && isFresh(entry) ? entry : null;
  }

  private boolean isFresh(Aged entry) {
    return System.nanoTime() - entry.since < circumstances.maxAge;
  }

  private void put(@Nullable Key key, Aged entry, long bytes) {
    if (key != null) {
      entries.put(key, entry, ENTRY_BYTES + bytes);
    }
  }

  private record Store(BoundedCache<Key, Aged> entries) {}

  private record Circumstances(Object schemaEpoch, String session, Object model, long maxAge) {}

  private record Key(Circumstances circumstances, String topic, Object details) {}

  private record Aged(Object value, long since) {}
}
