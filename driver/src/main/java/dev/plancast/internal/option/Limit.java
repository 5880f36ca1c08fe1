package dev.plancast.internal.option;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The limits that a borrower, a block of code or a tag can change. */
public enum Limit {
  WARN_MILLIS("plancast.warnMillis"),
  WARN_ROWS("plancast.warnRows"),
  REJECT_MILLIS("plancast.rejectMillis"),
  REJECT_ROWS("plancast.rejectRows"),
  CANCEL_MILLIS("plancast.cancelMillis");

  /** What {@link #parse} takes, in words. */
  public static final String ALLOWED = "a non-negative decimal, or off";

  private static final Pattern DECIMAL = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final String key;

  Limit(String key) {
    this.key = key;
  }

  /** Returns the option's full name. */
  public String key() {
    return key;
  }

  public boolean isTime() {
    return this != WARN_ROWS && this != REJECT_ROWS;
  }

  /** Reads a limit's value, or nothing if it isn't {@link #ALLOWED}. */
  public static Optional<Double> parse(String text) {
    if (text.equalsIgnoreCase("off")) {
      return Optional.of(Thresholds.OFF);
    }
    return DECIMAL.matcher(text).matches() ? Optional.of(Double.valueOf(text)) : Optional.empty();
  }

  /** Finds the limit with this full name, or throws an error that lists the names. */
  public static Limit named(String key) {
    for (Limit limit : values()) {
      if (limit.key.equals(key)) {
        return limit;
      }
    }
    String names = Arrays.stream(values()).map(Limit::key).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(key + " is not a limit. The limits are " + names);
  }
}
