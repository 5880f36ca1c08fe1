package dev.plancast.internal.observe.health;

import java.util.Locale;

/** One way in which the guard is degraded. Immutable. */
public record Problem(Reason reason, String message) {

  /** The kinds of problem, which tag the meter {@code plancast.degraded}. */
  public enum Reason {
    NO_MODEL,
    STALE_MODEL,
    MISMATCHED_MODEL,
    UNESTIMATED,
    BAD_FILE,
    DRY_RUN,
    FAULT;

    public String tag() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public String toString() {
    return reason.tag() + ": " + message;
  }
}
