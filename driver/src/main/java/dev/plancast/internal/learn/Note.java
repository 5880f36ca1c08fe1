package dev.plancast.internal.learn;

import dev.plancast.internal.estimate.Planning;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What is kept with a remembered plan, so that a key lookup is neither corrected nor learned from
 * each time. Threads share one, and a race costs no more than a run too many or too few.
 */
final class Note {

  private static final int FIRST_RUNS = 8;
  private static final long GAP = TimeUnit.SECONDS.toNanos(1);

  private volatile @Nullable Correction correction;
  private int runs;
  private long lastRun;

  static Note on(Planning planning) {
    if (planning.attachment() instanceof Note note) {
      return note;
    }
    Note note = new Note();
    planning.attach(note);
    return note;
  }

  /** Tells whether to learn from a run that ends now. */
  boolean takesRun(long now) {
    if (runs >= FIRST_RUNS && now - lastRun < GAP) {
      return false;
    }
    runs = Math.min(runs + 1, FIRST_RUNS);
    lastRun = now;
    return true;
  }

  @Nullable Correction correction() {
    return correction;
  }

  void keep(Correction latest) {
    correction = latest;
  }
}
