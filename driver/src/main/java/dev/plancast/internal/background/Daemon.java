package dev.plancast.internal.background;

/** Makes plancast's own threads. */
public final class Daemon {

  private Daemon() {}

  /** Returns a thread that keeps neither the JVM running nor its maker's thread-local values. */
  public static Thread of(String name, Runnable work) {
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    return thread;
  }
}
