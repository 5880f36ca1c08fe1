package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Digest;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * What this JVM's statements have done to a database. It only says when to ask the server, so
 * counts that overlap do no harm. Threads share it.
 */
public final class OwnChanges {
  /** Tables share counters by the hash of their names, in fixed memory. */
  private static final int COUNTERS = 4_096;

  private final AtomicLongArray writtenRows = new AtomicLongArray(COUNTERS);
  private final AtomicLong schemaChanges = new AtomicLong();
  private volatile Object planEpoch = new Object();

  /**
   * Returns the number of a table's counter.
   *
   * @param schema its schema, or the search path of a statement that names none
   */
  public static int counterOf(String schema, String table) {
    return (int) (Digest.of(schema.hashCode(), table.hashCode()) & (COUNTERS - 1));
  }

  public long writtenRows(int counter) {
    return writtenRows.get(counter);
  }

  /** Returns a count that rises when DDL is committed. */
  public long schemaChanges() {
    return schemaChanges.get();
  }

  /** Returns a token that is replaced when estimates may have changed though no table has. */
  public Object planEpoch() {
    return planEpoch;
  }

  public void forgetPlans() {
    planEpoch = new Object();
  }

  void wrote(int counter, long rows) {
    writtenRows.addAndGet(counter, rows);
  }

  void changedSchema() {
    schemaChanges.incrementAndGet();
  }
}
