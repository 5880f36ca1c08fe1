package dev.plancast.internal.observe.record;

import dev.plancast.internal.jvm.BoundedCache;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps recording cheap for frequent statements: each is recorded for its first runs, and then only
 * now and again. Threads may share one.
 */
final class RecordingQuotas {

  static final int FIRST_RUNS = 1_000;
  static final long INTERVAL = TimeUnit.MINUTES.toNanos(1);

  private static final int ENTRY_BYTES = 100;

  /** The time up to which each statement has used its allowance. */
  private final BoundedCache<String, AtomicLong> spent = new BoundedCache<>();

  boolean allows(String maskedSql, long now) {
    AtomicLong until = spent.get(maskedSql);
    return until == null || now - until.get() >= INTERVAL;
  }

  boolean take(String maskedSql, long now) {
    AtomicLong until = spent.get(maskedSql);
    if (until == null) {
      until = new AtomicLong(now - FIRST_RUNS * INTERVAL);
      spent.put(maskedSql, until, ENTRY_BYTES + 2L * maskedSql.length());
    }
    long seen = until.get();
    return now - seen >= INTERVAL && now - until.addAndGet(INTERVAL) >= 0;
  }
}
