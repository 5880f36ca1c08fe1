package dev.plancast.internal.work;

/**
 * Time that no count of a plan's rows shows. Immutable.
 *
 * @param cause its largest part, in the user's terms and without values, or empty
 */
public record HiddenCost(double millis, String cause) {

  public static final HiddenCost NONE = new HiddenCost(0, "");

  HiddenCost plus(HiddenCost other) {
    return other.millis == 0
        ? this
        : new HiddenCost(millis + other.millis, other.millis > millis ? other.cause : cause);
  }
}
