package dev.plancast.internal.cache;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A map that keeps its newest entries within a budget of bytes. It has two generations: when the
 * young one is full, the old one is dropped whole. Threads may share one, and a read takes no lock
 * and writes nothing.
 */
public final class BoundedCache<K, V> {

  private final long generationBytes;
  private volatile Generations<K, V> generations = new Generations<>(Map.of());

  public BoundedCache(long bytes) {
    this.generationBytes = bytes / 2;
  }

  public @Nullable V get(K key) {
    Generations<K, V> now = generations;
    V value = now.young.get(key);
    return value != null ? value : now.old.get(key);
  }

  /** Keeps an entry of about this size, unless it would crowd out many others. */
  public void put(K key, V value, long bytes) {
    if (bytes > generationBytes / 8) {
      return;
    }
    Generations<K, V> now = generations;
    // An entry that is often renewed must not push out the rest.
    if (now.young.put(key, value) != null) {
      return;
    }
    long before = now.bytes.getAndAdd(bytes);
    // Only one thread's entry crosses the line.
    if (before <= generationBytes && before + bytes > generationBytes) {
      generations = new Generations<>(now.young);
    }
  }

  private record Generations<K, V>(Map<K, V> young, AtomicLong bytes, Map<K, V> old) {

    Generations(Map<K, V> old) {
      this(new ConcurrentHashMap<>(), new AtomicLong(), old);
    }
  }
}
