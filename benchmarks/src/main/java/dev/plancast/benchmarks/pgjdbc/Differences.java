package dev.plancast.benchmarks.pgjdbc;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tests that end differently on the two drivers, and why. */
final class Differences {

  static final String UNEXPLAINED = "Unexplained";

  private static final String CASTS = "Casts to pgjdbc's classes";

  private static final String FIELDS = "Reads private fields of pgjdbc's classes";
  private static final String TRIPS = "Counts round trips or messages";

  /** The tests whose failure doesn't name its kind. */
  private static final Map<String, String> KNOWN =
      Map.of(
          "ResultSetTest.testStatementResultSetColumnMappingCache", FIELDS,
          "ResultSetTest.testPreparedStatementResultSetColumnMappingCache", FIELDS,
          "ResultSetTest.testNamedPreparedStatementResultSetColumnMappingCache", FIELDS,
          "TimezoneCachingTest.testPreparedStatementCachedTimezoneInstance", FIELDS,
          "TimezoneCachingTest.testResultSetCachedTimezoneInstance", FIELDS,
          "BatchDeadlockTest.largePreparedBatchWithGeneratedKeysDoesNotDeadlock", TRIPS,
          "TransactionRoundtripTest.beginAndQueryAreFlushedTogether", TRIPS);

  private Differences() {}

  /** Returns plancast's result for each such test, or pgjdbc's where plancast has none. */
  static List<Result> between(List<Result> pgjdbc, List<Result> plancast) {
    Map<String, Result> unmatched = new HashMap<>();
    pgjdbc.forEach(result -> unmatched.put(result.id(), result));
    List<Result> different = new ArrayList<>();
    for (Result result : plancast) {
      Result plain = unmatched.remove(result.id());
      if (plain == null || plain.status() != result.status()) {
        different.add(result);
      }
    }
    different.addAll(unmatched.values());
    return different;
  }

  static String kind(Result result) {
    if (result
        .failure()
        .matches(".*dev\\.plancast\\S+ cannot be cast to class org\\.postgresql.*")) {
      return CASTS;
    }
    return KNOWN.getOrDefault(result.shortName(), UNEXPLAINED);
  }
}
