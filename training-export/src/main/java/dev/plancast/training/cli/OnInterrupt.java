package dev.plancast.training.cli;

import java.util.concurrent.locks.LockSupport;

/** Something to do if Ctrl-C or a kill ends the program before this is closed. */
final class OnInterrupt implements AutoCloseable {

  private final Thread hook;

  OnInterrupt(Runnable action) {
    hook = new Thread(action, "plancast-interrupt");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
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
