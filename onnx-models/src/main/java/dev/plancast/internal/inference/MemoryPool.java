package dev.plancast.internal.inference;

import dev.plancast.internal.feature.Fingerprint;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The paper's representation memory pool: the results of sub-plans that one model has scored. Each
 * has one slot, which a newer one may take, so the pool is bounded and needs no lock.
 */
final class MemoryPool {

  private record Entry(Fingerprint key, float[] result) {}

  private final AtomicReferenceArray<@Nullable Entry> slots;

  /** Makes a pool, which with no slots keeps nothing. */
  MemoryPool(int slots) {
    this.slots = new AtomicReferenceArray<>(slots);
  }

  float @Nullable [] get(Fingerprint key) {
    Entry entry = slots.length() == 0 ? null : slots.get(slot(key));
    return entry != null && entry.key().equals(key) ? entry.result() : null;
  }

  void put(Fingerprint key, float[] result) {
    if (slots.length() > 0) {
      slots.setRelease(slot(key), new Entry(key, result));
    }
  }

  private int slot(Fingerprint key) {
    return Math.floorMod(key.low(), slots.length());
  }
}
