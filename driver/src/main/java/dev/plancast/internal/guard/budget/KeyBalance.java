package dev.plancast.internal.guard.budget;

import java.util.OptionalDouble;

/**
 * One key's token bucket, in milliseconds of database time. It may be in debt, since a statement
 * can take longer than its estimate. Threads may share one.
 *
 * <p>With a store, statements spend a lease, and may overdraw it by what the store is thought to
 * hold, so that none waits for the next. Times are readings of {@link System#nanoTime}.
 */
final class KeyBalance {
  /** For this long, a statement that was refused is refused again without being planned. */
  private static final long REFUSAL_NANOS = 100_000_000;

  /**
   * Refunds can swell a lease. Beyond this many times its size, the excess goes back to the store.
   */
  private static final int MOST_LEASES_HELD = 2;

  private final String key;
  private final Rate rate;
  private final boolean hasStore;

  /** What is in the bucket. With a store, that is its last answer and the refill since. */
  private double bucket;

  /** What has been taken from the store and not spent. Below zero, what is owed to it. */
  private double lease;

  private long refilledAt;
  private boolean renewing;
  private int refusedText;
  private double refusedMillis;
  private long refusedAt;

  KeyBalance(String key, Rate rate, boolean hasStore, long now) {
    this.key = key;
    this.rate = rate;
    this.hasStore = hasStore;
    this.bucket = rate.burstMillis();
    this.refilledAt = now;
  }

  String key() {
    return key;
  }

  Rate rate() {
    return rate;
  }

  /** Returns the milliseconds that are surely lacking for a text that hasn't been planned yet. */
  synchronized double knownShortfall(String text, long now) {
    boolean justRefused = now - refusedAt < REFUSAL_NANOS && text.hashCode() == refusedText;
    return shortfall(justRefused ? refusedMillis : 0, now);
  }

  /** Spends an estimate and returns 0, or else returns the milliseconds that are lacking. */
  synchronized double trySpend(double millis, String text, long now) {
    double shortfall = shortfall(millis, now);
    if (shortfall == 0) {
      spend(millis, now);
    } else {
      refusedText = text.hashCode();
      refusedMillis = millis;
      refusedAt = now;
    }
    return shortfall;
  }

  /** Spends whatever the balance is. A negative amount is a refund. */
  synchronized void spend(double millis, long now) {
    refill(now);
    if (hasStore) {
      lease -= millis;
    } else {
      bucket = Math.min(rate.burstMillis(), bucket - millis);
    }
  }

  /** Returns the share of its burst that the key has left. */
  synchronized double fullness(long now) {
    refill(now);
    return (bucket + lease) / rate.burstMillis();
  }

  /** Tells whether the caller must now have the lease renewed, which no other caller then will. */
  synchronized boolean claimRenewal() {
    boolean due = !renewing && (lease < 0 || lease > MOST_LEASES_HELD * rate.leaseMillis());
    renewing |= due;
    return due;
  }

  /** Pays what is owed and takes a new lease. Returns what the store must give, or take back. */
  synchronized double startRenewal(long now) {
    refill(now);
    double next = Math.max(0, Math.min(rate.leaseMillis(), bucket + lease));
    double taken = next - lease;
    lease = next;
    bucket = Math.min(rate.burstMillis(), bucket - taken);
    return taken;
  }

  /** Takes what the store holds. Without an answer, the bucket carries on as a local one. */
  synchronized void endRenewal(OptionalDouble stored, long now) {
    renewing = false;
    if (stored.isPresent()) {
      bucket = stored.getAsDouble();
      refilledAt = now;
    }
  }

  private double shortfall(double millis, long now) {
    refill(now);
    // A statement that is larger than the burst runs on a full bucket, or else it never could.
    return Math.max(0, Math.min(millis, rate.burstMillis()) - (bucket + lease));
  }

  private void refill(long now) {
    if (now - refilledAt > 0) {
      bucket += rate.millisPerSecond() * (double) (now - refilledAt) / 1e9;
      refilledAt = now;
    }
    bucket = Math.min(bucket, rate.burstMillis() - Math.min(0, lease));
  }
}
