package dev.plancast.internal.cardinality;

import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The join indexes of one model, built when first needed and bounded. Threads may share it. */
final class JoinIndexes {

  /** An index takes up to 400 KB. */
  private static final int MOST = 128;

  private final Map<JoinIndex.Key, JoinIndex> indexes = new ConcurrentHashMap<>();

  JoinIndex get(JoinIndex.Key key) {
    JoinIndex index = indexes.get(key);
    if (index == null) {
      index = new JoinIndex(key);
      Iterator<JoinIndex> any = indexes.values().iterator();
      if (indexes.size() >= MOST && any.hasNext()) {
        any.next();
        any.remove();
      }
      indexes.put(key, index);
    }
    return index;
  }
}
