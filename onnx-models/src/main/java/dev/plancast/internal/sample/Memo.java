package dev.plancast.internal.sample;

import dev.plancast.internal.function.InexactEvaluationException;
import java.lang.ref.SoftReference;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a fixed number of results, refusals among them, and forgets at random or when the heap
 * is short. It takes no lock, so threads that miss together each do the work.
 */
public final class Memo<V> {

  private static final int PROBES = 4;

  private record Entry<V>(int hash, Object key, @Nullable V value) {

    V result() {
      if (value == null) {
        throw new InexactEvaluationException();
      }
      return value;
    }
  }

  private final AtomicReferenceArray<@Nullable SoftReference<Entry<V>>> slots;

  public Memo(int capacity) {
    slots = new AtomicReferenceArray<>(capacity);
  }

  public V get(Object key, Supplier<V> work) {
    int hash = key.hashCode();
    int free = -1;
    for (int probe = 0; probe < PROBES; probe++) {
      SoftReference<Entry<V>> held = slots.get(slot(hash, probe));
      Entry<V> entry = held == null ? null : held.get();
      if (entry == null) {
        free = probe;
      } else if (entry.hash() == hash && entry.key().equals(key)) {
        return entry.result();
      }
    }
    Entry<V> entry;
    try {
      entry = new Entry<>(hash, key, work.get());
    } catch (InexactEvaluationException e) {
      entry = new Entry<>(hash, key, null);
    }
    slots.set(
        slot(hash, free >= 0 ? free : ThreadLocalRandom.current().nextInt(PROBES)),
        new SoftReference<>(entry));
    return entry.result();
  }

  private int slot(int hash, int probe) {
    return Math.floorMod((hash ^ hash >>> 16) + probe, slots.length());
  }
}
