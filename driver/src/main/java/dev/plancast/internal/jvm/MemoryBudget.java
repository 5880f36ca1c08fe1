package dev.plancast.internal.jvm;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The bytes that some caches may hold together, so that a JVM with a thousand databases needs no
 * more than a JVM with one. It keeps no cache alive. Threads may share one.
 */
public final class MemoryBudget {
  /** An entry may take this share of a generation at most, so that it can't crowd out the rest. */
  private static final int LARGEST_ENTRY_DIVISOR = 8;

  private final long generationBytes;
  private final AtomicLong youngBytes = new AtomicLong();
  private final Set<BoundedCache<?, ?>> caches = Collections.newSetFromMap(new WeakHashMap<>());

  public MemoryBudget(long bytes) {
    this.generationBytes = bytes / 2;
  }

  synchronized void join(BoundedCache<?, ?> cache) {
    caches.add(cache);
  }

  boolean admits(long entryBytes) {
    return entryBytes <= generationBytes / LARGEST_ENTRY_DIVISOR;
  }

  void spend(long bytes) {
    if (youngBytes.addAndGet(bytes) > generationBytes) {
      endGeneration();
    }
  }

  private synchronized void endGeneration() {
    if (youngBytes.get() > generationBytes) {
      youngBytes.set(0);
      caches.forEach(BoundedCache::dropOldGeneration);
    }
  }
}
