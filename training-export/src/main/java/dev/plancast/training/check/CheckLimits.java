package dev.plancast.training.check;

import java.util.List;
import java.util.regex.Pattern;

/**
 * What fails a check. Immutable.
 *
 * @param maxMillis the time at which a statement or a loop is too slow
 * @param maxRuns the runs in one loop at which a statement is an N+1
 * @param baseline accepts what it lists, until that gets clearly worse
 * @param ignored skips each statement whose text or caller has a match
 */
public record CheckLimits(
    double maxMillis, double maxRuns, CheckBaseline baseline, List<Pattern> ignored) {
  /** A page of results stays under this, and a loop over a table doesn't. */
  public static final int USUAL_MAX_RUNS = 100;
}
