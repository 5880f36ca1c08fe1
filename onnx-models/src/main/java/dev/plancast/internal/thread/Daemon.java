package dev.plancast.internal.thread;

import java.security.PrivilegedAction;

/** Makes plancast's own threads. */
public final class Daemon {
  private Daemon() {}

  /**
   * Returns a thread that doesn't keep the JVM running. It inherits neither thread-local values nor
   * class loaders from its maker, which may belong to an application that is later undeployed.
   */
  @SuppressWarnings("removal") // Before JDK 24, a thread keeps the loaders of its maker's callers.
  public static Thread of(String name, Runnable work) {
    PrivilegedAction<Thread> make = () -> new Thread(null, work, name, 0, false);
    Thread thread = java.security.AccessController.doPrivileged(make);
    thread.setContextClassLoader(Daemon.class.getClassLoader());
    thread.setDaemon(true);
    return thread;
  }
}
