package dev.plancast.internal.inference;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The memory outside the heap that one run's tensors lie in. Allocating such memory takes a global
 * lock and leaves work to the collector, so it is handed from run to run. For one thread.
 */
final class Workspace implements AutoCloseable {

  /** Enough for a plan of about a hundred nodes. A larger batch gets more for itself alone. */
  private static final int BYTES = 128 << 10;

  private static final AtomicReferenceArray<@Nullable Workspace> IDLE =
      new AtomicReferenceArray<>(2 * Runtime.getRuntime().availableProcessors());

  private final ByteBuffer memory = allocate(BYTES);
  private int used;

  private Workspace() {}

  static Workspace borrow() {
    for (int probe = 0; probe < IDLE.length(); probe++) {
      Workspace idle = IDLE.getAndSet(slot(probe), null);
      if (idle != null) {
        return idle;
      }
    }
    return new Workspace();
  }

  /** Returns room that is the caller's until the workspace is closed. */
  ByteBuffer take(int bytes) {
    int aligned = (bytes + Long.BYTES - 1) & -Long.BYTES;
    if (aligned > BYTES - used) {
      return allocate(bytes).order(ByteOrder.nativeOrder());
    }
    used += aligned;
    return memory.slice(used - aligned, bytes).order(ByteOrder.nativeOrder());
  }

  @Override
  public void close() {
    used = 0;
    for (int probe = 0; probe < IDLE.length(); probe++) {
      if (IDLE.compareAndSet(slot(probe), null, this)) {
        return;
      }
    }
  }

  /** The application may well go on when its limit on direct memory is met. */
  private static ByteBuffer allocate(int bytes) {
    try {
      return ByteBuffer.allocateDirect(bytes);
    } catch (OutOfMemoryError e) {
      throw new RuntimeUnavailableException("The JVM has no direct memory left for the model", e);
    }
  }

  /**
   * Each thread starts at a slot of its own, where it finds the memory that its core has cached.
   */
  private static int slot(int probe) {
    return (int) ((Thread.currentThread().getId() + probe) % IDLE.length());
  }
}
