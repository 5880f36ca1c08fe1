package dev.plancast.internal.observe.monitor;

import dev.plancast.StatementSummary;
import dev.plancast.Verdict;
import dev.plancast.internal.jvm.MessageText;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One row of the statement table, as it stood at one moment. Immutable.
 *
 * @param refusalReason the reason of the latest refusal, real or in a dry run, or an empty one
 * @param refusalPlan the tree of its plan, or an empty text
 * @param origin the route or job, and the trace, of the latest refused or slow call, or an empty
 *     text
 * @param limits the candidate limits that would have refused or missed a call
 */
public record StatementTotals(
    String database,
    String sql,
    String fingerprint,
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
    String refusalPlan,
    String origin,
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

    Repeats plus(Repeats more) {
      Repeats first = loans > 0 ? this : more;
      return new Repeats(
          loans + more.loans,
          calls + more.calls,
          Math.max(most, more.most),
          first.after,
          first.caller);
    }
  }

  /** Returns this row with the calls of another. */
  StatementTotals plus(StatementTotals more) {
    Map<Verdict, Long> allVerdicts = new TreeMap<>(verdicts);
    more.verdicts.forEach((verdict, count) -> allVerdicts.merge(verdict, count, Long::sum));
    Map<String, List<String>> allTags = new LinkedHashMap<>(tags);
    more.tags.forEach((tag, values) -> allTags.merge(tag, values, StatementTotals::firstFew));
    Map<List<?>, LimitTotals> allLimits = new LinkedHashMap<>();
    Stream.concat(limits.stream(), more.limits.stream())
        .forEach(
            each -> allLimits.merge(List.of(each.option(), each.limit()), each, LimitTotals::plus));
    StatementTotals refused = refusalReason.isEmpty() ? more : this;
    return new StatementTotals(
        database,
        sql,
        fingerprint,
        calls + more.calls,
        Collections.unmodifiableMap(allVerdicts),
        runs + more.runs,
        failures + more.failures,
        millis + more.millis,
        Math.max(maxMillis, more.maxMillis),
        rows + more.rows,
        estimatedRuns + more.estimatedRuns,
        estimatedMillis + more.estimatedMillis,
        estimatedRows + more.estimatedRows,
        Collections.unmodifiableMap(allTags),
        firstFew(callers, more.callers),
        refused.refusalReason,
        refused.refusalPlan,
        origin.isEmpty() ? more.origin : origin,
        worstSurprise.factor() >= more.worstSurprise.factor() ? worstSurprise : more.worstSurprise,
        repeats.plus(more.repeats),
        List.copyOf(allLimits.values()));
  }

  /** Returns only what can be added to the row of another statement. */
  StatementTotals sums() {
    return new StatementTotals(
        database,
        sql,
        fingerprint,
        calls,
        verdicts,
        runs,
        failures,
        millis,
        maxMillis,
        rows,
        estimatedRuns,
        estimatedMillis,
        estimatedRows,
        Map.of(),
        List.of(),
        "",
        "",
        "",
        Surprise.NONE,
        Repeats.NONE,
        limits);
  }

  private static List<String> firstFew(List<String> own, List<String> more) {
    return Stream.concat(own.stream(), more.stream())
        .distinct()
        .limit(TrackedStatement.MAX_CALLERS)
        .toList();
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
        MessageText.oneLine(ShortSql.of(sql)),
        callers.isEmpty() ? "" : " at " + callers.get(0));
  }
}
