package dev.plancast.internal.jvm;

import dev.plancast.internal.thread.Daemon;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Does in order, on a daemon thread, what no query should wait for. The thread ends when it is
 * idle, so there is nothing to shut down. Threads may share one.
 */
public final class Worker {

  private static final long IDLE_SECONDS = 5;

  private final String name;
  private final long mostBytes;
  private final AtomicLong waitingBytes = new AtomicLong();
  private final Executor executor;

  /** Makes a worker whose waiting tasks hold about so much memory at most. */
  public Worker(String name, long mostBytes) {
    this.name = name;
    this.mostBytes = mostBytes;
    this.executor =
        new ThreadPoolExecutor(
            0,
            1,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            work -> Daemon.of(name, work));
  }

  /** Queues a task that holds so much memory, or drops it if the worker is too far behind. */
  public void offer(long bytes, Runnable task) {
    if (waitingBytes.addAndGet(bytes) > mostBytes) {
      waitingBytes.addAndGet(-bytes);
    } else {
      executor.execute(() -> run(bytes, task));
    }
  }

  /** Waits for the tasks so far, and tells whether they ended in time. */
  public boolean await(Duration timeout) {
    CountDownLatch done = new CountDownLatch(1);
    executor.execute(done::countDown);
    try {
      return done.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void run(long bytes, Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      Log.fault("A task of " + name + " failed, which affected no statement", e);
    } finally {
      waitingBytes.addAndGet(-bytes);
    }
  }
}
