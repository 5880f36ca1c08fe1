package dev.plancast.internal.jvm;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The driver's loggers. */
public final class Log {

  /** For the driver's own events, such as a model that was replaced. */
  public static final Logger DRIVER = System.getLogger("dev.plancast");

  /** For statements and their costs. */
  public static final Logger COST = System.getLogger("dev.plancast.cost");

  private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

  private Log() {}

  /**
   * Reports a fault that may recur with every statement: as a warning the first time, and then for
   * debugging only. The message must be one of a few.
   */
  public static void fault(String message, Throwable cause) {
    DRIVER.log(REPORTED.add(message) ? Level.WARNING : Level.DEBUG, message, cause);
  }
}
