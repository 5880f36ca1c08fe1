package dev.plancast.internal.thread;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Work that is done once, on a thread of its own, while the application starts. The JVM doesn't
 * exit in the middle of it, which could crash native code or leave unpacked files. Threads may
 * share one.
 */
public final class StartupTask<T> {
  private final String name;
  private final AtomicReference<@Nullable Supplier<T>> unstarted;
  private final CompletableFuture<T> result = new CompletableFuture<>();

  public StartupTask(String name, Supplier<T> work) {
    this.name = name;
    this.unstarted = new AtomicReference<>(work);
  }

  /** Returns a task that is already done. */
  public static <T> StartupTask<T> done(T value) {
    StartupTask<T> task = new StartupTask<>("", () -> value);
    task.unstarted.set(null);
    task.result.complete(value);
    return task;
  }

  /** Starts the work, unless it has started. */
  public void start() {
    Supplier<T> work = unstarted.get() == null ? null : unstarted.getAndSet(null);
    if (work != null) {
      Thread hook = Daemon.of(name + "-wait", () -> result.handle((value, e) -> true).join());
      changeHooks(() -> Runtime.getRuntime().addShutdownHook(hook));
      Thread thread = Daemon.of(name, () -> run(work, hook));
      thread.setDaemon(false);
      thread.start();
    }
  }

  public boolean isDone() {
    return result.isDone();
  }

  /** Waits for the work, interrupted or not, and throws what it threw. */
  public T result() {
    start();
    try {
      return result.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
    }
  }

  private void run(Supplier<T> work, Thread hook) {
    try {
      result.complete(work.get());
    } catch (RuntimeException | Error e) {
      result.completeExceptionally(e);
    } finally {
      changeHooks(() -> Runtime.getRuntime().removeShutdownHook(hook));
    }
  }

  private static void changeHooks(Runnable change) {
    try {
      change.run();
    } catch (IllegalStateException shuttingDown) {
      // Hooks can't change once they run. The work itself is unaffected.
    }
  }
}
