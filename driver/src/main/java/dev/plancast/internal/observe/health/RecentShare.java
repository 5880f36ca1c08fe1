package dev.plancast.internal.observe.health;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MessageText;
import java.lang.System.Logger.Level;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;

/**
 * Notices when too many of the latest statements have had some trouble, and says so once each time
 * that this begins. Threads may share one.
 */
final class RecentShare {

  private final int window;
  private final double mostShare;
  private final String trouble;
  private final LongAdder good = new LongAdder();
  private long bad;
  private String example = "";
  private String problem = "";

  /** Takes the fewest statements to judge by, and words that follow "30% of recent statements". */
  RecentShare(int window, double mostShare, String trouble) {
    this.window = window;
    this.mostShare = mostShare;
    this.trouble = trouble;
  }

  /** This is on the path of every statement, and so takes no lock. */
  void addGood() {
    good.increment();
  }

  synchronized void addBad(String latestExample) {
    bad++;
    example = latestExample;
    closeIfFull();
  }

  synchronized Optional<String> problem() {
    closeIfFull();
    return Optional.of(problem).filter(text -> !text.isEmpty());
  }

  private void closeIfFull() {
    if (good.sum() + bad < window) {
      return;
    }
    double share = (double) bad / (good.sumThenReset() + bad);
    bad = 0;
    boolean isNew = problem.isEmpty();
    problem =
        share < mostShare
            ? ""
            : MessageText.oneLine(
                Math.round(100 * share) + "% of recent statements " + trouble + example);
    if (isNew && !problem.isEmpty()) {
      Log.DRIVER.log(Level.WARNING, "The guard is degraded: " + problem);
    }
  }
}
