package dev.plancast.internal.observe.record;

import java.sql.Connection;
import java.util.concurrent.Callable;

/**
 * Hears what every connection of the JVM runs, as the lines of a recording. The JUnit extension
 * registers one as a service, so that a test needs no option.
 */
public interface RecordTap {
  /** Called before every statement, so it must cost next to nothing. */
  boolean isListening();

  /**
   * Called on the thread that ran the statement.
   *
   * @param database tells databases apart
   * @param connections opens or borrows another connection to it
   */
  void accept(String line, String database, Callable<Connection> connections);
}
