package dev.plancast.internal.jvm;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;

/**
 * The bytes that all caches hold together, so that a JVM with a thousand databases or tenants needs
 * no more than a JVM with one. Entries stand in one queue. When room is short the first goes,
 * unless it has been read since its last turn: statements that never come back push out only each
 * other. It keeps no cache alive. A caller holds its monitor.
 */
final class MemoryBudget {
  static final MemoryBudget SHARED = new MemoryBudget(64 << 20);

  /** An entry may take this share at most, so that it can't crowd out the rest. */
  private static final int LARGEST_ENTRY_DIVISOR = 16;

  /** The times that an entry can go round the queue on the strength of earlier reads. */
  private static final int MOST_TURNS = 7;

  /** More than one, so that useless entries go faster than new ones come. */
  private static final int INSPECTED_PER_PUT = 3;

  private final long ceiling;
  private final Queue<Claim> queue = new ArrayDeque<>();
  private long bytes;

  MemoryBudget(long ceiling) {
    this.ceiling = ceiling;
  }

  boolean admits(long entryBytes) {
    return entryBytes <= ceiling / LARGEST_ENTRY_DIVISOR;
  }

  Claim claim(WeakReference<Map<?, ?>> owner, Object key) {
    Claim claim = new Claim(owner, key);
    queue.add(claim);
    return claim;
  }

  /** Takes an entry's new size and useful life, and makes room for it. */
  void resize(Claim claim, long entryBytes, long usefulNanos) {
    long now = System.nanoTime();
    bytes += entryBytes - claim.bytes;
    claim.bytes = entryBytes;
    claim.madeAt = now;
    claim.usefulNanos = usefulNanos;
    for (int i = 0; (i < INSPECTED_PER_PUT || bytes > ceiling) && !queue.isEmpty(); i++) {
      Claim first = queue.remove();
      Map<?, ?> owner = first.owner.get();
      if (owner == null
          || now - first.madeAt > first.usefulNanos
          || (bytes > ceiling && first.turns-- <= 0)) {
        bytes -= first.bytes;
        if (owner != null) {
          owner.remove(first.key);
        }
      } else {
        queue.add(first);
      }
    }
  }

  /** One entry's place in the queue. */
  static final class Claim {
    private final WeakReference<Map<?, ?>> owner;
    private final Object key;
    private long bytes;
    private long madeAt;
    private long usefulNanos;

    /** Readers count without a lock, since a lost update only costs a turn. */
    private int turns;

    private Claim(WeakReference<Map<?, ?>> owner, Object key) {
      this.owner = owner;
      this.key = key;
    }

    void used() {
      if (turns < MOST_TURNS) {
        turns++;
      }
    }

    void usedOften() {
      turns = MOST_TURNS;
    }
  }
}
