package dev.plancast.internal.jvm;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** The driver's loggers. */
public final class Log {

  /** For the driver's own events, such as a model that was replaced. */
  public static final Logger DRIVER = System.getLogger("dev.plancast");

  /** For statements and their costs. */
  public static final Logger COST = System.getLogger("dev.plancast.cost");

  private Log() {}

  /**
   * Reports that a feature was turned off or fell back. It is a warning the first time, and then
   * for debugging only, and each time counts towards health and the meter {@code plancast.faults}.
   * The message must be one of a few, and hold none of a statement's values.
   */
  public static void fault(String message, @Nullable Throwable cause) {
    DRIVER.log(Faults.count(message) ? Level.WARNING : Level.DEBUG, message, cause);
  }
}
