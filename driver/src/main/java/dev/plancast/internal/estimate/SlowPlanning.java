package dev.plancast.internal.estimate;

import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MessageText;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the EXPLAINs of one statement to a share of its own time, once they have proved to cost far
 * more than it does. Threads may share one.
 */
final class SlowPlanning {
  /** A quicker EXPLAIN is cheap enough to send for every value. */
  private static final double SLOW_MILLIS = 20;

  /** An EXPLAIN is out of proportion if it takes this many times as long as the run after it. */
  private static final int TIMES_THE_RUN = 2;

  /** One or two slow EXPLAINs may only have waited for a lock, or filled the server's caches. */
  private static final int IN_A_ROW = 3;

  /** The share of a statement's running time that its EXPLAINs may then take. */
  private static final double SHARE = 0.1;

  private final String statement;
  private @Nullable ScoredPlan latest;
  private boolean awaitsRun;
  private int slowInARow;

  /** How long the statement must still run before it is planned again. */
  private double pauseMillis;

  SlowPlanning(String statement) {
    this.statement = statement;
  }

  static boolean isSlow(ScoredPlan plan) {
    return plan.explainMillis() >= SLOW_MILLIS;
  }

  /** Tells whether the statement's EXPLAINs have had their share of its time for now. */
  synchronized boolean isPaused() {
    return pauseMillis > 0;
  }

  /** Returns the latest plan while planning is paused, and otherwise null. */
  synchronized @Nullable ScoredPlan planWhilePaused() {
    return isPaused() ? latest : null;
  }

  synchronized void planned(ScoredPlan plan) {
    latest = plan;
    awaitsRun = true;
  }

  synchronized void ran(double millis) {
    if (awaitsRun && latest != null) {
      awaitsRun = false;
      boolean costly = isSlow(latest) && latest.explainMillis() > TIMES_THE_RUN * millis;
      slowInARow = costly ? Math.min(slowInARow + 1, IN_A_ROW + 1) : 0;
      pauseMillis = slowInARow >= IN_A_ROW ? latest.explainMillis() / SHARE : 0;
      if (slowInARow == IN_A_ROW) {
        report(latest.explainMillis(), millis);
      }
    }
    pauseMillis -= millis;
  }

  private void report(double planningMillis, double runMillis) {
    Log.DRIVER.log(
        Level.INFO,
        "Planning took "
            + MessageText.millis(planningMillis)
            + " for a statement that ran in "
            + MessageText.millis(runMillis)
            + ", so it is now planned less often, unless a limit may refuse it: "
            + MessageText.oneLine(statement));
  }
}
