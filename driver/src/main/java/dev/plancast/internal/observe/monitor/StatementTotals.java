package dev.plancast.internal.observe.monitor;

import dev.plancast.StatementSummary;
import dev.plancast.Verdict;
import dev.plancast.internal.jvm.MessageText;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One row of the statement table, as it stood at one moment. Immutable.
 *
 * @param refusalReason the reason of the latest refusal, real or in a dry run, or an empty one
 * @param limits the candidate limits that would have refused or missed a call
 */
public record StatementTotals(
    String database,
    String sql,
    long calls,
    Map<Verdict, Long> verdicts,
    long runs,
    long failures,
    double millis,
    double maxMillis,
    long rows,
    long estimatedRuns,
    double estimatedMillis,
    double estimatedRows,
    Map<String, List<String>> tags,
    List<String> callers,
    String refusalReason,
    Surprise worstSurprise,
    Repeats repeats,
    List<LimitTotals> limits)
    implements StatementSummary {

  /** A run whose time was far from its estimate. */
  public record Surprise(double estimatedMillis, double millis) {
    static final Surprise NONE = new Surprise(0, 0);

    /** Shorter times are mostly the network and the scheduler, and count as this. */
    private static final double FLOOR_MILLIS = 10;

    /** A smaller error is ordinary. */
    static final int LEAST_FACTOR = 3;

    static double factor(double estimatedMillis, double millis) {
      double ratio = Math.max(estimatedMillis, FLOOR_MILLIS) / Math.max(millis, FLOOR_MILLIS);
      return Math.max(ratio, 1 / ratio);
    }

    double factor() {
      return factor(estimatedMillis, millis);
    }
  }

  /**
   * The loans of a connection in which the statement was repeated, as in an N+1.
   *
   * @param calls its calls in those loans
   * @param most its most calls in one of them
   * @param after the statement that came before it in the first of them, or an empty text
   * @param caller the line that repeated it there, or an empty text
   */
  public record Repeats(long loans, long calls, int most, String after, String caller) {
    static final Repeats NONE = new Repeats(0, 0, 0, "", "");
  }

  @Override
  public int mostRepeats() {
    return repeats.most;
  }

  long callsWith(Verdict verdict) {
    return verdicts.getOrDefault(verdict, 0L);
  }

  /** Returns the calls that were refused, or would have been but for a dry run. */
  long refusals() {
    return callsWith(Verdict.REJECTED) + callsWith(Verdict.WOULD_REJECT);
  }

  double perRun(double sum) {
    return sum / Math.max(1, runs);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s in %,d calls, estimated at %s%s%s: %s%s",
        MessageText.millis(millis),
        calls,
        MessageText.millis(estimatedMillis),
        callsWith(Verdict.REJECTED) == 0 ? "" : ", " + callsWith(Verdict.REJECTED) + " refused",
        repeats.most == 0 ? "" : ", up to " + repeats.most + " on one connection",
        MessageText.oneLine(StatementText.withoutColumns(sql)),
        callers.isEmpty() ? "" : " at " + callers.get(0));
  }
}
