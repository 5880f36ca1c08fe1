package dev.plancast.internal.guard.trial;

import dev.plancast.internal.jvm.Backoff;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.statement.Request;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * How one database's statements have fared against limits on their real time, and when a refused
 * one may run again. Values are known by their digests, and times are readings of {@link
 * System#nanoTime}. Threads share it.
 */
public final class RunHistory {

  static final long FIRST_WAIT = TimeUnit.SECONDS.toNanos(10);

  /** A run that finishes also clears other values, up to this many times its own estimate. */
  private static final int CLEARED_FACTOR = 2;

  /**
   * A text that was stopped is tried for this long, whatever its bound. It outlasts the longest
   * wait.
   */
  private static final long DOUBTED_FOR = 2 * Backoff.LONGEST_FACTOR * FIRST_WAIT;

  private static final int ENTRY_BYTES = 200;

  private final BoundedCache<Long, OfValues> byValues = new BoundedCache<>();
  private final BoundedCache<String, OfStatement> byFingerprint = new BoundedCache<>();

  /**
   * By the hash of a text without its literals, which spares most statements the digest of their
   * values.
   */
  private final BoundedCache<Integer, OfText> byText = new BoundedCache<>();

  /** These are apart, so that known runaways can't keep a wrongly refused statement waiting. */
  private final TimeShare firstTrials = new TimeShare();

  private final TimeShare repeatedTrials = new TimeShare();
  private final Map<Long, CountDownLatch> underWay = new ConcurrentHashMap<>();
  private volatile boolean hasStops;

  private static final class OfValues {
    final Backoff backoff = new Backoff(FIRST_WAIT);
    volatile double stoppedAt = Double.NaN;
    volatile double finishedIn = Double.NaN;
  }

  /** A text has an entry once it has been stopped, or has borne its bound out. */
  private record OfText(boolean stopped, long when) {}

  private static final class OfStatement {
    final Backoff backoff = new Backoff(FIRST_WAIT);
    volatile double clearedBelow;
  }

  /**
   * Tells whether the request's text has been stopped with any values. This costs next to nothing.
   */
  public boolean mayHaveStopped(Request request) {
    OfText text = hasStops ? byText.get(textOf(request)) : null;
    return text != null && text.stopped;
  }

  /**
   * Tells whether a request that its bound lets skip EXPLAIN may skip its trial too. A bound knows
   * nothing of triggers and functions, so a run must have borne it out.
   */
  public boolean trustsBound(Request request) {
    OfText text = byText.get(textOf(request));
    return text != null && !text.stopped;
  }

  /** Takes note that a trial has finished whose plan showed all of its work. */
  synchronized void boreOut(Request request, long now) {
    OfText text = byText.get(textOf(request));
    if (text == null || now - text.when > DOUBTED_FOR) {
      byText.put(textOf(request), new OfText(false, now), ENTRY_BYTES);
    }
  }

  /**
   * Returns the limit at which these values were last stopped, or NaN if they have since done
   * better.
   */
  double stoppedAt(long values) {
    OfValues known = byValues.get(values);
    return known == null ? Double.NaN : known.stoppedAt;
  }

  /** Tells whether a run has shown if these values meet the limit. */
  boolean hasOutcome(long values, double limit) {
    OfValues known = byValues.get(values);
    return known != null && (known.stoppedAt >= limit || known.finishedIn < limit);
  }

  /** Tells whether a run has disproved an estimate of at least so many milliseconds. */
  boolean isCleared(long values, String fingerprint, double estimate, double limit) {
    OfValues own = byValues.get(values);
    OfStatement any = byFingerprint.get(fingerprint);
    return (own != null && own.finishedIn < limit) || (any != null && estimate < any.clearedBelow);
  }

  /** Tells whether values that were cancelled may run again. Of many calls at once, one may. */
  synchronized boolean takeRetry(long values, long now) {
    return take(of(values).backoff, now);
  }

  /**
   * Returns the share that pays for another trial of values that were stopped, or null if none is
   * due.
   */
  synchronized @Nullable TimeShare takeRepeatedTrial(long values, double limit, long now) {
    return repeatedTrials.isFree(now) && takeRetry(values, now)
        ? charged(repeatedTrials, limit, now)
        : null;
  }

  /**
   * Returns the share that pays for a trial of what is refused on its estimate, or null if none is
   * due. The statement has a wait as its values do, because they may never come back.
   */
  synchronized @Nullable TimeShare takeFirstTrial(
      long values, String fingerprint, double limit, long now) {
    Backoff own = of(values).backoff;
    Backoff any = of(fingerprint).backoff;
    own.failed(now);
    any.failed(now);
    return firstTrials.isFree(now) && (take(own, now) || take(any, now))
        ? charged(firstTrials, limit, now)
        : null;
  }

  synchronized void stopped(Request request, long values, double limit, long now) {
    OfValues own = of(values);
    own.stoppedAt = limit;
    own.finishedIn = Double.NaN;
    if (!own.backoff.isWaiting(now)) {
      own.backoff.failed(now);
    }
    byValues.putImportant(values, own, ENTRY_BYTES);
    byText.putImportant(textOf(request), new OfText(true, now), ENTRY_BYTES);
    hasStops = true;
  }

  void finished(long values, double millis) {
    OfValues own = of(values);
    own.finishedIn = millis;
    if (millis < own.stoppedAt) {
      own.stoppedAt = Double.NaN;
    }
  }

  /** Takes note that a statement has finished within a limit that its estimate had met. */
  synchronized void disproved(String fingerprint, double estimate) {
    OfStatement any = of(fingerprint);
    any.clearedBelow = Math.max(any.clearedBelow, CLEARED_FACTOR * estimate);
    byFingerprint.putImportant(fingerprint, any, ENTRY_BYTES);
  }

  synchronized void refund(TimeShare share) {
    share.refund();
  }

  /**
   * Announces a trial of these values, or else returns what opens when another thread's has ended.
   */
  @Nullable CountDownLatch begin(long values) {
    return underWay.putIfAbsent(values, new CountDownLatch(1));
  }

  void end(long values) {
    Objects.requireNonNull(underWay.remove(values)).countDown();
  }

  private static int textOf(Request request) {
    return request.first().script().masked().hashCode();
  }

  /** The next wait starts at once, so that other calls are refused while this one runs. */
  private static boolean take(Backoff backoff, long now) {
    boolean due = backoff.tryAgain(now);
    backoff.failed(now);
    return due;
  }

  private static TimeShare charged(TimeShare share, double limit, long now) {
    share.charge(limit, now);
    return share;
  }

  private OfValues of(long values) {
    OfValues own = byValues.get(values);
    if (own == null) {
      own = new OfValues();
      byValues.put(values, own, ENTRY_BYTES);
    }
    return own;
  }

  private OfStatement of(String fingerprint) {
    OfStatement any = byFingerprint.get(fingerprint);
    if (any == null) {
      any = new OfStatement();
      byFingerprint.put(fingerprint, any, ENTRY_BYTES);
    }
    return any;
  }
}
