package dev.plancast;

import dev.plancast.internal.guard.SqlFingerprint;
import java.util.List;
import java.util.Map;

/**
 * One row of the {@link StatementTable}: all calls of one text, whatever their values. Immutable.
 *
 * <p>Only plancast implements this interface, and later releases may add to it.
 */
public interface StatementSummary {
  /** Returns the database as {@code host:port/name}, or nothing for the row of other statements. */
  String database();

  /** Returns the text, with {@code ?} for each literal and {@code ...} for a list of them. */
  String sql();

  /** Returns the statement's {@link Execution#fingerprint}. */
  default String fingerprint() {
    return SqlFingerprint.of(sql()).id();
  }

  /** Returns the calls of an execute method, refused ones included. A batch is one call. */
  long calls();

  /** Returns how many calls got each verdict. A verdict that none got is absent. */
  Map<Verdict, Long> verdicts();

  /** Returns the calls that ran and have ended. The sums below are over these. */
  long runs();

  /** Returns the runs that ended in an error. */
  long failures();

  /** Returns the sum of the real times, the network included. */
  double millis();

  /** Returns the longest real time. */
  double maxMillis();

  /** Returns the sum of the rows that were changed or read. */
  long rows();

  /** Returns the runs that had an estimate. */
  long estimatedRuns();

  /** Returns the sum of the estimated times. */
  double estimatedMillis();

  /** Returns the sum of the estimated rows. */
  double estimatedRows();

  /** Returns the first few values of each SQLCommenter tag. */
  Map<String, List<String>> tags();

  /** Returns a few lines of the application that made the call, from a sample of the calls. */
  List<String> callers();

  /** Returns the most calls in one loan of a connection if that suggests an N+1, and else 0. */
  int mostRepeats();
}
