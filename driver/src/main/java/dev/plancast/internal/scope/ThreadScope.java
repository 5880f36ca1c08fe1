package dev.plancast.internal.scope;

import dev.plancast.EstimateListener;
import dev.plancast.internal.limit.Thresholds;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Limits or a listener for a block of code on one thread. Any thread may close a scope, and in any
 * order: a closed one has no more effect.
 */
public final class ThreadScope {

  private static final ThreadLocal<ThreadScope> INNERMOST = new ThreadLocal<>();

  private final @Nullable ThreadScope outer = current();
  private final Thresholds thresholds;
  private final @Nullable EstimateListener listener;
  private volatile boolean closed;

  private ThreadScope(Thresholds thresholds, @Nullable EstimateListener listener) {
    this.thresholds = thresholds;
    this.listener = listener;
  }

  public static ThreadScope limiting(Thresholds thresholds) {
    return enter(new ThreadScope(thresholds, null));
  }

  public static ThreadScope listening(EstimateListener listener) {
    return enter(new ThreadScope(Thresholds.INHERITED, listener));
  }

  private static ThreadScope enter(ThreadScope scope) {
    INNERMOST.set(scope);
    return scope;
  }

  /** Returns this thread's innermost open scope. */
  public static @Nullable ThreadScope current() {
    ThreadScope scope = INNERMOST.get();
    while (scope != null && scope.closed) {
      scope = scope.outer;
      INNERMOST.set(scope);
    }
    return scope;
  }

  /** Returns the limits of this scope and those around it, the inner before the outer. */
  public Thresholds thresholds() {
    Thresholds all = Thresholds.INHERITED;
    for (ThreadScope scope = this; scope != null; scope = scope.outer) {
      all = scope.closed ? all : all.over(scope.thresholds);
    }
    return all;
  }

  /** Returns the listeners of this scope and those around it. */
  public List<EstimateListener> listeners() {
    List<EstimateListener> all = new ArrayList<>();
    for (ThreadScope scope = this; scope != null; scope = scope.outer) {
      if (!scope.closed && scope.listener != null) {
        all.add(scope.listener);
      }
    }
    return all;
  }

  public void close() {
    closed = true;
    if (current() == null) {
      INNERMOST.remove();
    }
  }
}
