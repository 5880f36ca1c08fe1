package dev.plancast.internal.cache;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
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
    Sized<V> young = now.young.get(key);
    Sized<V> entry = young != null ? young : now.old.get(key);
    return entry == null ? null : entry.value;
  }

  /** Keeps an entry of about this size, unless it would crowd out many others. */
  public void put(K key, V value, long bytes) {
    if (bytes > generationBytes / 8) {
      return;
    }
    Generations<K, V> now = generations;
    Sized<V> replaced = now.young.put(key, new Sized<>(value, bytes));
    // An entry that is often renewed must not push out the rest.
    long added = replaced == null ? bytes : bytes - replaced.bytes;
    // Only one thread may end a generation.
    if (now.bytes.addAndGet(added) > generationBytes && now.full.compareAndSet(false, true)) {
      generations = new Generations<>(now.young);
    }
  }

  private record Sized<V>(V value, long bytes) {}

  private record Generations<K, V>(
      Map<K, Sized<V>> young, AtomicLong bytes, AtomicBoolean full, Map<K, Sized<V>> old) {
    Generations(Map<K, Sized<V>> old) {
      this(new ConcurrentHashMap<>(), new AtomicLong(), new AtomicBoolean(), old);
    }
  }
}
