package dev.plancast.internal.jvm;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The driver's one kind of cache: a map whose entries count against the {@link MemoryBudget} that
 * all caches share. A key must not refer to its own cache. Threads may share one, and a read takes
 * no lock.
 */
public final class BoundedCache<K, V> {
  private final MemoryBudget budget;
  private final Map<K, Sized<V>> entries = new ConcurrentHashMap<>();
  private final WeakReference<Map<?, ?>> owner = new WeakReference<>(entries);

  public BoundedCache() {
    this(MemoryBudget.SHARED);
  }

  BoundedCache(MemoryBudget budget) {
    this.budget = budget;
  }

  public @Nullable V get(K key) {
    Sized<V> entry = entries.get(key);
    if (entry == null) {
      return null;
    }
    entry.claim.used();
    return entry.value;
  }

  /**
   * Keeps an entry of about this size while there is room, unless it would crowd out many others.
   */
  public void put(K key, V value, long bytes) {
    put(key, value, bytes, Long.MAX_VALUE);
  }

  /** Keeps an entry that is of no use after so many nanoseconds. {@link #get} may still find it. */
  public void put(K key, V value, long bytes, long usefulNanos) {
    synchronized (budget) {
      if (!budget.admits(bytes)) {
        entries.remove(key);
        return;
      }
      Sized<V> old = entries.get(key);
      MemoryBudget.Claim claim = old == null ? budget.claim(owner, key) : old.claim;
      entries.put(key, new Sized<>(value, claim));
      budget.resize(claim, bytes, usefulNanos);
    }
  }

  /** Keeps an entry as long as one that is often read, because losing it would cost much. */
  public void putImportant(K key, V value, long bytes) {
    put(key, value, bytes);
    Sized<V> entry = entries.get(key);
    if (entry != null) {
      entry.claim.usedOften();
    }
  }

  private record Sized<V>(V value, MemoryBudget.Claim claim) {}
}
