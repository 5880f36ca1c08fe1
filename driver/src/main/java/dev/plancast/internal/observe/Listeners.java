package dev.plancast.internal.observe;

import dev.plancast.Drift;
import dev.plancast.EstimateListener;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.EstimateRequirements;
import dev.plancast.internal.guard.Callbacks;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.session.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The application's listeners and the driver's own observers of a statement. Whatever they throw is
 * logged, and never reaches the statement. Immutable.
 */
public record Listeners(List<EstimateListener> application, List<Observer> observers) {

  public Listeners plus(List<EstimateListener> more) {
    if (more.isEmpty()) {
      return this;
    }
    List<EstimateListener> all = new ArrayList<>(application);
    all.addAll(more);
    return new Listeners(all, observers);
  }

  public Listeners plus(Observer observer) {
    List<Observer> all = new ArrayList<>(observers);
    all.add(observer);
    return new Listeners(application, all);
  }

  /** Returns the most that any of the application's listeners reads of a statement's figures. */
  public EstimateRequirements.Reading reading() {
    for (int i = 0; i < application.size(); i++) {
      if (!acceptsApproximate(application.get(i))) {
        return EstimateRequirements.Reading.OWN_VALUES;
      }
    }
    return application.isEmpty()
        ? EstimateRequirements.Reading.NOTHING
        : EstimateRequirements.Reading.APPROXIMATE;
  }

  public void onVerdict(Database database, JudgedRequest execution) {
    if (!application.isEmpty()) {
      tellApplication(listener -> listener.onEstimate(execution));
    }
    for (int i = 0; i < observers.size(); i++) {
      try {
        observers.get(i).onVerdict(database, execution);
      } catch (Throwable e) {
        logFailure(observers.get(i), e);
      }
    }
  }

  void onStop(Database database, JudgedRequest refused, Verdict earlier) {
    for (Observer observer : observers) {
      try {
        observer.onStop(database, refused, earlier);
      } catch (Throwable e) {
        logFailure(observer, e);
      }
    }
  }

  void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome) {
    if (!application.isEmpty()) {
      tellApplication(listener -> listener.onOutcome(execution, outcome));
    }
    for (int i = 0; i < observers.size(); i++) {
      try {
        observers.get(i).onOutcome(database, execution, outcome);
      } catch (Throwable e) {
        logFailure(observers.get(i), e);
      }
    }
  }

  public void onDrift(Drift drift) {
    tellApplication(listener -> listener.onDrift(drift));
  }

  private void tellApplication(Consumer<EstimateListener> event) {
    Callbacks.run(
        () -> {
          for (EstimateListener listener : application) {
            try {
              event.accept(listener);
            } catch (Throwable e) {
              logFailure(listener, e);
            }
          }
        });
  }

  private static boolean acceptsApproximate(EstimateListener listener) {
    try {
      return listener.acceptsApproximateEstimates();
    } catch (Throwable e) {
      logFailure(listener, e);
      return false;
    }
  }

  private static void logFailure(Object listener, Throwable failure) {
    Log.fault(listener.getClass().getName() + " threw, which didn't affect the statement", failure);
  }
}
