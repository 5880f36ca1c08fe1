package dev.plancast.benchmarks.load;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;

/** Counts statements, checks and failed checks. Threads share it. */
final class Findings {

  enum Check {
    RESULT_IS_RIGHT,
    VERDICT_IS_RIGHT,
    ESTIMATE_IS_THE_STATEMENTS_OWN,
    LOAN_STARTS_CLEAN,
    LISTENER_HEARS_ONLY_ITS_BORROWER
  }

  private final LongAdder statements = new LongAdder();
  private final Map<Check, Count> counts = new EnumMap<>(Check.class);

  Findings() {
    for (Check check : Check.values()) {
      counts.put(check, new Count(new LongAdder(), new LongAdder()));
    }
  }

  void countStatement() {
    statements.increment();
  }

  long statements() {
    return statements.sum();
  }

  void check(Check check, boolean holds) {
    Count count = Objects.requireNonNull(counts.get(check));
    (holds ? count.held() : count.failed()).increment();
  }

  long failures() {
    return counts.values().stream().mapToLong(count -> count.failed().sum()).sum();
  }

  boolean isClean() {
    return failures() == 0 && counts.values().stream().allMatch(count -> count.held().sum() > 0);
  }

  void print() {
    header("Checks", "Check", "Held", "Failed");
    counts.forEach(
        (check, count) ->
            row(
                check.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                count.held().toString(),
                count.failed().toString()));
  }

  private record Count(LongAdder held, LongAdder failed) {}
}
