package dev.plancast.internal.jvm;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A map that keeps its newest entries within a {@link MemoryBudget}. It has two generations: when
 * the young one is full, the old one is dropped whole. Threads may share one, and a read takes no
 * lock and writes nothing.
 */
public final class BoundedCache<K, V> {
  private final MemoryBudget budget;
  private volatile Generations<K, V> generations =
      new Generations<>(new ConcurrentHashMap<>(), Map.of());

  /** Makes a cache with a budget of its own. */
  public BoundedCache(long bytes) {
    this(new MemoryBudget(bytes));
  }

  /** Makes a cache that shares a budget with others. */
  public BoundedCache(MemoryBudget budget) {
    this.budget = budget;
    budget.join(this);
  }

  public @Nullable V get(K key) {
    Generations<K, V> now = generations;
    Sized<V> young = now.young.get(key);
    Sized<V> entry = young != null ? young : now.old.get(key);
    return entry == null ? null : entry.value;
  }

  /** Keeps an entry of about this size, unless it would crowd out many others. */
  public void put(K key, V value, long bytes) {
    if (budget.admits(bytes)) {
      Sized<V> replaced = generations.young.put(key, new Sized<>(value, bytes));
      // An entry that is often renewed must not push out the rest.
      budget.spend(replaced == null ? bytes : bytes - replaced.bytes);
    }
  }

  void dropOldGeneration() {
    generations = new Generations<>(new ConcurrentHashMap<>(), generations.young);
  }

  private record Sized<V>(V value, long bytes) {}

  private record Generations<K, V>(Map<K, Sized<V>> young, Map<K, Sized<V>> old) {}
}
