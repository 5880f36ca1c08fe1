package dev.plancast.training.check;

import java.util.List;

/**
 * Why a statement fails the check. It holds none of production's values. Immutable.
 *
 * @param caller the application's frame, or empty
 * @param message a sentence with the figures
 * @param cause where the time goes, or empty
 * @param advice lines that say which indexes would help, or that none does
 */
public record CheckFinding(
    Rule rule, String caller, String message, String cause, List<String> advice) {
  CheckFinding(Rule rule, String caller, String message, String cause) {
    this(rule, caller, message, cause, List.of());
  }

  /** The kinds of finding. */
  public enum Rule {
    TOO_SLOW("too-slow", "Too slow in production"),
    REGRESSION("regression", "Slower than its baseline"),
    N_PLUS_ONE("n-plus-one", "Run once for each row of another statement"),
    NOT_PLANNED("not-planned", "Can't be planned on this schema");

    private final String id;
    private final String title;

    Rule(String id, String title) {
      this.id = id;
      this.title = title;
    }

    public String id() {
      return id;
    }

    public String title() {
      return title;
    }
  }
}
