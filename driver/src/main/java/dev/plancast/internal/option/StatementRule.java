package dev.plancast.internal.option;

/**
 * What the options file says of one statement. Immutable.
 *
 * @param limits they override those from everywhere else
 */
public record StatementRule(Decision decision, Thresholds limits) {

  public static final StatementRule NONE =
      new StatementRule(Decision.BY_LIMITS, Thresholds.INHERITED);

  /** Whether the operator has settled the statement's verdict. */
  public enum Decision {
    BY_LIMITS,
    ALLOW,
    REFUSE
  }

  /** Returns the line of the options file that gives a statement a value such as {@code allow}. */
  public static String line(String fingerprint, String value) {
    return FileOptions.STATEMENT + fingerprint + "=" + value;
  }

  /** Returns the line of the options file that gives a statement a limit of its own. */
  public static String line(String fingerprint, Limit limit, long value) {
    return line(
        fingerprint + "." + limit.key().substring(Option.PREFIX.length()), Long.toString(value));
  }
}
