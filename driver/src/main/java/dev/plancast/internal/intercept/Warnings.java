package dev.plancast.internal.intercept;

import dev.plancast.EstimateWarning;
import java.sql.SQLWarning;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The newest of a connection's estimate warnings. Threads may share one. */
public final class Warnings {

  private static final int KEPT = 32;

  private final Deque<EstimateWarning> newestFirst = new ArrayDeque<>();

  synchronized void add(EstimateWarning warning) {
    newestFirst.addFirst(warning);
    if (newestFirst.size() > KEPT) {
      newestFirst.removeLast();
    }
  }

  public synchronized void clear() {
    newestFirst.clear();
  }

  /**
   * Chains copies in front of pgjdbc's own warnings. The originals can't be chained, since a link
   * can't be undone.
   */
  public synchronized @Nullable SQLWarning before(@Nullable SQLWarning others) {
    SQLWarning chain = others;
    for (EstimateWarning warning : newestFirst) {
      SQLWarning copy =
          new EstimateWarning(String.valueOf(warning.getMessage()), warning.estimate());
      if (chain != null) {
        copy.setNextWarning(chain);
      }
      chain = copy;
    }
    return chain;
  }
}
