package dev.plancast.benchmarks.pgjdbc;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The tests that end differently on the two drivers, and why. */
final class Differences {

  static final String UNEXPLAINED = "Unexplained";

  private static final String CASTS = "Casts to pgjdbc's classes";

  /** The tests whose failure doesn't name its kind, by a class or a class and a method. */
  private static final Map<String, String> KNOWN =
      Map.of("ColumnSanitiserDisabledTest", CASTS, "ColumnSanitiserEnabledTest", CASTS);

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
    String name = result.shortName();
    return KNOWN.getOrDefault(
        name, KNOWN.getOrDefault(name.substring(0, name.indexOf('.')), UNEXPLAINED));
  }
}
