package dev.plancast;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** Work on a thread of its own. */
record Background(Thread thread, FutureTask<?> task) {

  static Background start(Callable<?> work) {
    FutureTask<?> task = new FutureTask<>(work);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return new Background(thread, task);
  }

  /** Waits for the end, and returns what was thrown, or null. */
  Throwable failure() throws Exception {
    try {
      task.get(1, TimeUnit.MINUTES);
      return null;
    } catch (ExecutionException e) {
      return e.getCause();
    }
  }
}
