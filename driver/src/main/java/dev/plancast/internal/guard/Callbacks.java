package dev.plancast.internal.guard;

import java.util.function.Supplier;

/**
 * Marks a thread while it runs a listener or a policy. Their own statements pass unseen, on any
 * connection: reporting those would call them again, without end.
 */
public final class Callbacks {

  private static final ThreadLocal<Boolean> RUNNING = new ThreadLocal<>();

  private Callbacks() {}

  public static boolean inProgress() {
    return Boolean.TRUE.equals(RUNNING.get());
  }

  public static <T> T call(Supplier<T> callback) {
    boolean before = inProgress();
    RUNNING.set(true);
    try {
      return callback.get();
    } finally {
      RUNNING.set(before);
    }
  }

  public static void run(Runnable callback) {
    call(
        () -> {
          callback.run();
          return true;
        });
  }
}
