package dev.plancast.internal.observe.monitor;

import dev.plancast.internal.thread.Daemon;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a task a while after it was first asked for, once for all the requests in between. It has a
 * thread only while it waits, so there is nothing to shut down. Threads may share one.
 */
final class DelayedTask {
  private final String name;
  private final AtomicBoolean waiting = new AtomicBoolean();

  DelayedTask(String name) {
    this.name = name;
  }

  void schedule(double seconds, Runnable task) {
    if (!waiting.get() && waiting.compareAndSet(false, true)) {
      Daemon.of(name, () -> runAfter(seconds, task)).start();
    }
  }

  private void runAfter(double seconds, Runnable task) {
    try {
      Thread.sleep((long) (seconds * 1_000));
    } catch (InterruptedException e) {
      return;
    } finally {
      waiting.set(false);
    }
    task.run();
  }
}
