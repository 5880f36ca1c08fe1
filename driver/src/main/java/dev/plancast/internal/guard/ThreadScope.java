package dev.plancast.internal.guard;

import dev.plancast.EstimateListener;
import dev.plancast.internal.guard.budget.FixedBudget;
import dev.plancast.internal.option.Thresholds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Limits, a listener or a budget for a block of code on one thread. Any thread may close a scope,
 * and in any order: a closed one has no more effect.
 */
public final class ThreadScope {

  private static final ThreadLocal<ThreadScope> INNERMOST = new ThreadLocal<>();

  private final @Nullable ThreadScope outer = current();
  private final Thresholds thresholds;
  private final @Nullable EstimateListener listener;
  private @Nullable FixedBudget budget;
  private String budgetKey = "";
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

  public static ThreadScope spending(FixedBudget budget) {
    ThreadScope scope = limiting(Thresholds.INHERITED);
    scope.budget = budget;
    return scope;
  }

  public static ThreadScope chargingTo(String budgetKey) {
    ThreadScope scope = limiting(Thresholds.INHERITED);
    scope.budgetKey = budgetKey;
    return scope;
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
    return fromOpenScopes(scope -> scope.listener);
  }

  /** Returns the budgets of this scope and those around it. */
  public List<FixedBudget> budgets() {
    return fromOpenScopes(scope -> scope.budget);
  }

  private <T> List<T> fromOpenScopes(Function<ThreadScope, @Nullable T> part) {
    List<T> all = new ArrayList<>();
    for (ThreadScope scope = this; scope != null; scope = scope.outer) {
      T own = scope.closed ? null : part.apply(scope);
      if (own != null) {
        all.add(own);
      }
    }
    return all;
  }

  /** Returns the innermost key that statements are charged to, or an empty one. */
  public String budgetKey() {
    for (ThreadScope scope = this; scope != null; scope = scope.outer) {
      if (!scope.closed && !scope.budgetKey.isEmpty()) {
        return scope.budgetKey;
      }
    }
    return "";
  }

  public void close() {
    closed = true;
    if (current() == null) {
      INNERMOST.remove();
    }
  }
}
