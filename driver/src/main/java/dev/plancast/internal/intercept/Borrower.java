package dev.plancast.internal.intercept;

import dev.plancast.Estimate;
import dev.plancast.EstimateListener;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.observe.RunningRequest;
import dev.plancast.internal.observe.monitor.RepeatCounter;
import dev.plancast.internal.option.Thresholds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All that must not reach the next borrower of a connection. Threads may share one. */
public final class Borrower {

  private final RepeatCounter repeats = new RepeatCounter();
  private volatile Thresholds limits = Thresholds.INHERITED;
  private volatile List<EstimateListener> listeners = List.of();
  private volatile String budgetKey = "";
  private volatile @Nullable Forecast lastForecast;
  private volatile @Nullable RunningRequest lastRun;

  public Thresholds limits() {
    return limits;
  }

  public void setLimits(Thresholds limits) {
    this.limits = limits;
  }

  /** Returns the key that its statements are charged to, or an empty one. */
  public String budgetKey() {
    return budgetKey;
  }

  public void setBudgetKey(String budgetKey) {
    this.budgetKey = budgetKey;
  }

  public synchronized void addListener(EstimateListener listener) {
    List<EstimateListener> all = new ArrayList<>(listeners);
    all.add(listener);
    listeners = List.copyOf(all);
  }

  public Optional<Estimate> lastEstimate() {
    Forecast forecast = lastForecast;
    return forecast == null ? Optional.empty() : forecast.estimate();
  }

  /** Ends the loan. A result that was left open is reported as it stands. */
  public void endLoan() {
    RunningRequest run = lastRun;
    limits = Thresholds.INHERITED;
    listeners = List.of();
    budgetKey = "";
    lastForecast = null;
    lastRun = null;
    repeats.endLoan();
    if (run != null) {
      run.end(false);
    }
  }

  RepeatCounter repeats() {
    return repeats;
  }

  List<EstimateListener> listeners() {
    return listeners;
  }

  void setLastForecast(@Nullable Forecast forecast) {
    lastForecast = forecast;
  }

  void setLastRun(@Nullable RunningRequest run) {
    lastRun = run;
  }
}
