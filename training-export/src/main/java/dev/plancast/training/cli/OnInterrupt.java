package dev.plancast.training.cli;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Something to do if Ctrl-C or a kill ends the program before this is closed. Where one lies inside
 * another, as training's does in the demo's, only the outer is done.
 */
final class OnInterrupt implements AutoCloseable {

  private static final AtomicInteger OPEN = new AtomicInteger();

  private final Thread hook;

  OnInterrupt(Runnable action) {
    hook = new Thread(OPEN.getAndIncrement() == 0 ? action : () -> {}, "plancast-interrupt");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    OPEN.decrementAndGet();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException exiting) {
      awaitExit();
    }
  }

  // The caller must not go on to its next step, or report as a failure what the action stopped.
  private static void awaitExit() {
    while (true) {
      LockSupport.park();
    }
  }
}
