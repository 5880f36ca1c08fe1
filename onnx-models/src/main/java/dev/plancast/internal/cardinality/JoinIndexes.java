package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinIndex.Coverage;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.FollowedKey;
import dev.plancast.internal.sample.Snapshot;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** The join indexes of one model, built when first needed. Threads may share it. */
final class JoinIndexes {
  /** The newest indexes are kept up to this size. The collector may take the others. */
  private static final long KEPT_BYTES = 40_000_000;

  private record Kept(Object value, long bytes) {}

  private final Snapshot snapshot;
  private final Map<Object, SoftReference<Object>> built = new ConcurrentHashMap<>();
  private final Map<List<KeyGroups.Key>, Coverage> coverages = new ConcurrentHashMap<>();
  private final Deque<Kept> kept = new ArrayDeque<>();
  private long keptBytes;
  private final KeyHashes hashes =
      new KeyHashes(
          column ->
              get(column, long[].class, () -> KeyHashes.ofValues(column), it -> 8L * it.length));

  JoinIndexes(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  Snapshot snapshot() {
    return snapshot;
  }

  JoinIndex get(KeyGroups.Key from, KeyGroups.Key to) {
    return get(
        List.of(from, to),
        JoinIndex.class,
        () -> new JoinIndex(from, to, groups(to), coverage(from, to), hashes),
        JoinIndex::heapBytes);
  }

  private KeyGroups groups(KeyGroups.Key key) {
    return get(key, KeyGroups.class, () -> new KeyGroups(key, hashes), KeyGroups::heapBytes);
  }

  Coverage coverage(KeyGroups.Key from, KeyGroups.Key to) {
    return to.table().complete()
        ? Coverage.ALL
        : coverages.computeIfAbsent(List.of(from, to), unused -> findCoverage(from, to));
  }

  private Coverage findCoverage(KeyGroups.Key from, KeyGroups.Key to) {
    TableName fromTable = from.table().table().name();
    TableName toTable = to.table().table().name();
    for (FollowedKey key : snapshot.followedKeys()) {
      JoinEdge join = key.join();
      if (join.left().equals(fromTable)
          && join.right().equals(toTable)
          && partners(join.leftColumns(), from, to).equals(join.rightColumns())) {
        return Coverage.PARENT;
      }
    }
    JoinEdge parent = snapshot.parentKey(toTable).orElse(null);
    List<String> fromColumns =
        parent == null ? List.of() : partners(parent.leftColumns(), to, from);
    if (parent == null || fromColumns.isEmpty()) {
      return Coverage.NONE;
    }
    if (parent.right().equals(fromTable) && parent.rightColumns().equals(fromColumns)) {
      return Coverage.CHILDREN;
    }
    JoinEdge sibling = new JoinEdge(fromTable, fromColumns, parent.right(), parent.rightColumns());
    return snapshot.parentKey(fromTable).equals(Optional.of(sibling))
        ? Coverage.SIBLINGS
        : Coverage.BY_KEY;
  }

  /** Returns the columns to which a join makes some columns equal, or none unless it joins all. */
  private static List<String> partners(
      List<String> columns, KeyGroups.Key own, KeyGroups.Key other) {
    List<String> names = own.names();
    return names.containsAll(columns)
        ? columns.stream().map(name -> other.columns().get(names.indexOf(name)).name()).toList()
        : List.of();
  }

  /** Threads that miss together each do the work. */
  private <T> T get(Object key, Class<T> type, Supplier<T> build, ToLongFunction<T> bytes) {
    SoftReference<Object> reference = built.get(key);
    Object known = reference == null ? null : reference.get();
    if (known != null) {
      return type.cast(known);
    }
    T value = build.get();
    built.put(key, new SoftReference<>(value));
    keep(new Kept(value, bytes.applyAsLong(value)));
    return value;
  }

  private synchronized void keep(Kept newest) {
    kept.add(newest);
    keptBytes += newest.bytes();
    while (keptBytes > KEPT_BYTES) {
      keptBytes -= kept.remove().bytes();
    }
  }
}
