package dev.plancast.internal.cardinality;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The join indexes of one model, built when first needed and bounded. Threads may share it. */
final class JoinIndexes {

  /** Groups take about 500 KB on the largest samples, and an index 120 KB. */
  private static final int MOST_GROUPS = 96;

  private static final int MOST_INDEXES = 192;

  private final KeyHashes hashes = new KeyHashes();
  private final Map<KeyGroups.Key, KeyGroups> groups = new ConcurrentHashMap<>();
  private final Map<List<KeyGroups.Key>, JoinIndex> indexes = new ConcurrentHashMap<>();

  JoinIndex get(KeyGroups.Key from, KeyGroups.Key to) {
    List<KeyGroups.Key> both = List.of(from, to);
    JoinIndex index = indexes.get(both);
    if (index == null) {
      // An index keeps its groups alive, so the two are dropped together.
      if (groups.size() >= MOST_GROUPS && !groups.containsKey(to)) {
        groups.clear();
        indexes.clear();
      } else if (indexes.size() >= MOST_INDEXES) {
        indexes.clear();
      }
      KeyGroups target = groups.computeIfAbsent(to, key -> new KeyGroups(key, hashes));
      index =
          new JoinIndex(
              hashes.ofRows(from.columns(), from.table().size()), to, target, from.equals(to));
      indexes.put(both, index);
    }
    return index;
  }
}
