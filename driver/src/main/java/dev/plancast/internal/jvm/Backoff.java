package dev.plancast.internal.jvm;

/**
 * A wait after a failure, which doubles with each further one, and starts afresh after a quiet
 * time. Times are readings of {@link System#nanoTime}. Threads may share one.
 */
public final class Backoff {
  /** The wait doubles six times, so ten seconds become about ten minutes. */
  public static final int LONGEST_FACTOR = 64;

  private final long firstWait;
  private long delay;
  private long due;
  private boolean started;

  public Backoff(long firstWaitNanos) {
    this.firstWait = firstWaitNanos;
  }

  /** Starts a wait. Failures before its {@link #tryAgain} count as one. */
  public synchronized void failed(long now) {
    if (!started) {
      long longest = LONGEST_FACTOR * firstWait;
      boolean recurs = delay > 0 && now - due < 2 * longest;
      delay = recurs ? Math.min(longest, 2 * delay) : firstWait;
      due = now + delay;
      started = true;
    }
  }

  /** Ends a wait that is over, and tells whether it did. Of many callers at once, only one does. */
  public synchronized boolean tryAgain(long now) {
    boolean over = started && now - due >= 0;
    started &= !over;
    return over;
  }

  /** Tells whether a wait is still running, and ends one that is over. */
  public synchronized boolean isWaiting(long now) {
    return started && !tryAgain(now);
  }
}
