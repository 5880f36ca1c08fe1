package dev.plancast.internal.report;

import dev.plancast.Drift;
import dev.plancast.EstimateListener;
import dev.plancast.internal.estimate.Need;
import dev.plancast.internal.log.Log;
import dev.plancast.internal.scope.Callbacks;
import dev.plancast.internal.session.Database;
import java.util.ArrayList;
import java.util.List;

/** All who are to hear of a statement. Nothing that they throw gets out. Immutable. */
public record Audience(List<EstimateListener> listeners, List<Observer> observers) {

  public Audience plus(List<EstimateListener> more) {
    if (more.isEmpty()) {
      return this;
    }
    List<EstimateListener> all = new ArrayList<>(listeners);
    all.addAll(more);
    return new Audience(List.copyOf(all), observers);
  }

  public Audience plus(Observer observer) {
    List<Observer> all = new ArrayList<>(observers);
    all.add(observer);
    return new Audience(listeners, all);
  }

  /** Returns the most that any of the listeners reads of a statement's figures. */
  public Need.Reading reading() {
    for (int i = 0; i < listeners.size(); i++) {
      if (!acceptsApproximate(listeners.get(i))) {
        return Need.Reading.OWN_VALUES;
      }
    }
    return listeners.isEmpty() ? Need.Reading.NOTHING : Need.Reading.APPROXIMATE;
  }

  public void estimated(Database database, Judged execution) {
    for (EstimateListener listener : listeners) {
      safely(listener, () -> Callbacks.tell(() -> listener.onEstimate(execution)));
    }
    for (Observer observer : observers) {
      safely(observer, () -> observer.judged(database, execution));
    }
  }

  public void drifted(Drift drift) {
    for (EstimateListener listener : listeners) {
      safely(listener, () -> Callbacks.tell(() -> listener.onDrift(drift)));
    }
  }

  void ended(Database database, Judged execution, Measured outcome) {
    for (EstimateListener listener : listeners) {
      safely(listener, () -> Callbacks.tell(() -> listener.onOutcome(execution, outcome)));
    }
    for (Observer observer : observers) {
      safely(observer, () -> observer.observe(database, execution, outcome));
    }
  }

  private static boolean acceptsApproximate(EstimateListener listener) {
    try {
      return listener.acceptsApproximateEstimates();
    } catch (Throwable e) {
      Log.fault(listener.getClass().getName() + " threw, which didn't affect the statement", e);
      return false;
    }
  }

  private static void safely(Object member, Runnable call) {
    try {
      call.run();
    } catch (Throwable e) {
      Log.fault(member.getClass().getName() + " threw, which didn't affect the statement", e);
    }
  }
}
