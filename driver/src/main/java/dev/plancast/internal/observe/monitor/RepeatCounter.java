package dev.plancast.internal.observe.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Counts each statement's calls within one loan of a connection, which is how an N+1 shows. One
 * thread at a time counts, and any may end the loan.
 */
public final class RepeatCounter {
  /** Fewer calls are as likely to be a few lines of code as a loop. */
  static final int N_PLUS_ONE = 5;

  /** A connection that is never returned starts afresh after it has been idle for this long. */
  private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** A loop with more statements than this in its body goes unnoticed. */
  private static final int MAX_STATEMENTS = 32;

  private final List<Count> counts = new ArrayList<>();
  private String previousSql = "";
  private long lastActive = System.nanoTime();
  private volatile boolean loanEnded;

  /** A statement's calls so far, and the text of the statement before the first of them. */
  static final class Count {
    private final TrackedStatement statement;
    final String after;
    int calls;

    private Count(TrackedStatement statement, String after) {
      this.statement = statement;
      this.after = after;
    }
  }

  public void endLoan() {
    loanEnded = true;
  }

  Count add(TrackedStatement statement) {
    long now = System.nanoTime();
    if (loanEnded || now - lastActive > PAUSE_NANOS) {
      loanEnded = false;
      counts.clear();
      previousSql = "";
    }
    lastActive = now;
    Count count = find(statement);
    count.calls++;
    previousSql = statement.sql();
    return count;
  }

  @SuppressWarnings("ReferenceEquality") // The table has one object for each statement.
  private Count find(TrackedStatement statement) {
    for (Count count : counts) {
      if (count.statement == statement) {
        return count;
      }
    }
    if (counts.size() == MAX_STATEMENTS) {
      counts.remove(0);
    }
    Count count = new Count(statement, previousSql);
    counts.add(count);
    return count;
  }
}
