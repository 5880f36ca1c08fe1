package dev.plancast.internal.option;

import dev.plancast.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The limits that a borrower, a block of code, a tag or the options file can change. A new one
 * needs only a constant here: its option, its comparison and its effect on skipping all follow.
 */
public enum Limit {
  WARN_MILLIS("warnMillis", Action.WARN, Figure.MILLIS, "Warn at or above this estimated time."),
  WARN_ROWS("warnRows", Action.WARN, Figure.ROWS, "Warn at or above this many estimated rows."),
  REJECT_MILLIS(
      "rejectMillis", Action.REJECT, Figure.MILLIS, "Refuse at or above this estimated time."),
  REJECT_ROWS(
      "rejectRows", Action.REJECT, Figure.ROWS, "Refuse at or above this many estimated rows."),
  CANCEL_MILLIS(
      "cancelMillis", Action.CANCEL, Figure.MILLIS, "Cancel a statement that has run this long.");

  /** What happens at the limit. All but a cancel go by the estimate. */
  public enum Action {
    WARN,
    REJECT,
    CANCEL
  }

  /** What the limit is compared with. A statement's worst case bounds each of these. */
  public enum Figure {
    MILLIS,
    ROWS;

    public double of(Estimate estimate, IntervalEnd bound) {
      return switch (this) {
        case MILLIS -> bound.of(estimate);
        case ROWS -> estimate.rows();
      };
    }
  }

  public static final List<Limit> ALL = List.of(values());

  /** What {@link #parse} takes, in words. */
  public static final String ALLOWED = "a non-negative decimal, or off";

  private static final Pattern DECIMAL = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final String key;
  private final Action action;
  private final Figure figure;
  private final String description;

  Limit(String name, Action action, Figure figure, String description) {
    this.key = Option.PREFIX + name;
    this.action = action;
    this.figure = figure;
    this.description = description;
  }

  /** Returns the option's full name. */
  public String key() {
    return key;
  }

  public Action action() {
    return action;
  }

  public Figure figure() {
    return figure;
  }

  String description() {
    return description;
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
