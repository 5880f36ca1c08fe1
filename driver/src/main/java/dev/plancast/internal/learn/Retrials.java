package dev.plancast.internal.learn;

import dev.plancast.internal.cache.BoundedCache;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * A refused statement isn't observed, so nothing would ever show that it is fast again. One whose
 * estimate was raised is therefore judged now and then by the model's own figures, at longer and
 * longer intervals. Threads may share one.
 */
final class Retrials {

  static final long FIRST_WAIT = TimeUnit.SECONDS.toNanos(10);
  static final long LONGEST_WAIT = TimeUnit.HOURS.toNanos(1);

  private static final int ENTRY_BYTES = 128;

  private final BoundedCache<Long, Retrial> byStatement = new BoundedCache<>(512 << 10);

  void refused(Correction correction, long now) {
    Retrial earlier = byStatement.get(correction.subject().statement());
    if (!correction.raises()) {
      return;
    } else if (earlier == null || !earlier.pending.get()) {
      long delay = earlier == null ? 0 : 2 * earlier.delay;
      put(correction, Math.max(FIRST_WAIT, Math.min(LONGEST_WAIT, delay)), true, now);
    } else if (!earlier.covers(correction)) {
      // The dearer value that was refused first may never come again.
      put(correction, earlier.delay, true, earlier.since);
    }
  }

  /** Tells whether this execution is to be the trial. Of many at once, only one is. */
  boolean claim(Correction correction, LongSupplier clock) {
    Retrial retrial = byStatement.get(correction.subject().statement());
    return retrial != null
        && retrial.pending.get()
        && retrial.covers(correction)
        && clock.getAsLong() - retrial.since >= retrial.delay
        && retrial.pending.compareAndSet(true, false);
  }

  /** Tells whether the run was a trial that showed the raise to be wrong, and if so ends it. */
  boolean acquits(Correction correction, Reading reading) {
    Retrial retrial = byStatement.get(correction.subject().statement());
    boolean acquitted =
        retrial != null && retrial.covers(correction) && reading.high() < retrial.millis / 3;
    if (acquitted) {
      put(correction, 0, false, 0);
    }
    return acquitted;
  }

  private void put(Correction correction, long delay, boolean pending, long since) {
    Retrial retrial =
        new Retrial(
            correction.figures().millis(),
            correction.figures().rows(),
            delay,
            new AtomicBoolean(pending),
            since);
    byStatement.put(correction.subject().statement(), retrial, ENTRY_BYTES);
  }

  /** The figures that were refused, and when they may be tried. */
  private record Retrial(
      double millis, double rows, long delay, AtomicBoolean pending, long since) {

    /** The statement's cheaper values are running anyway, and must not use up the trial. */
    boolean covers(Correction correction) {
      return correction.raises()
          && correction.figures().millis() >= millis / 2
          && correction.figures().rows() >= rows / 2;
    }
  }
}
