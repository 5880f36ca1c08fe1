package dev.plancast;

import dev.plancast.internal.jvm.Faults;
import dev.plancast.internal.observe.health.Health;
import dev.plancast.internal.observe.health.Problem;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Timer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Publishes verdicts, estimate error, overhead and health as Micrometer meters. The application
 * brings {@code micrometer-core}, which nothing else in plancast needs. Threads may share one.
 */
public final class MicrometerListener implements EstimateListener {

  private final Map<Verdict, Counter> verdicts = new EnumMap<>(Verdict.class);
  private final Counter stoppedTrials;
  private final Timer overhead;
  private final DistributionSummary timeError;
  private final DistributionSummary rowsError;

  /** Publishes to the global registry. This is what {@code plancast.listeners} calls. */
  public MicrometerListener() {
    this(Metrics.globalRegistry);
  }

  /** Publishes to the given registry. */
  public MicrometerListener(MeterRegistry registry) {
    for (Verdict verdict : Verdict.values()) {
      verdicts.put(
          verdict,
          Counter.builder("plancast.statements")
              .description("Statements by the guard's verdict")
              .tag("verdict", verdict.name().toLowerCase(Locale.ROOT))
              .register(registry));
    }
    stoppedTrials =
        Counter.builder("plancast.trials.stopped")
            .description("Statements that began to run, and were stopped at the limit")
            .register(registry);
    overhead =
        Timer.builder("plancast.overhead")
            .description("Time that estimating added to a statement")
            .register(registry);
    timeError = error("time", registry);
    rowsError = error("rows", registry);
    for (Problem.Reason reason : Problem.Reason.values()) {
      Gauge.builder(
              "plancast.degraded",
              () ->
                  Health.problems().stream().anyMatch(problem -> problem.reason() == reason)
                      ? 1
                      : 0)
          .description("1 while the guard does less than its options say")
          .tag("reason", reason.tag())
          .register(registry);
    }
    FunctionCounter.builder("plancast.faults", Faults.class, all -> (double) Faults.total())
        .description("Times that the driver turned a feature off or fell back")
        .register(registry);
  }

  @Override
  public void onEstimate(Execution execution) {
    count(execution.verdict());
    overhead.record(Math.round(execution.overheadMillis() * 1e6), TimeUnit.NANOSECONDS);
  }

  @Override
  public void onOutcome(Execution execution, Outcome outcome) {
    if (execution.verdict() == Verdict.REJECTED) {
      stoppedTrials.increment();
      count(Verdict.REJECTED);
    }
    Estimate estimate = execution.approximateEstimate().orElse(null);
    if (estimate != null && outcome.complete()) {
      timeError.record(ratio(estimate.millis(), outcome.millis()));
      rowsError.record(ratio(estimate.rows(), (double) outcome.rows()));
    }
  }

  @Override
  public boolean acceptsApproximateEstimates() {
    return true;
  }

  private void count(Verdict verdict) {
    Objects.requireNonNull(verdicts.get(verdict)).increment();
  }

  private static DistributionSummary error(String figure, MeterRegistry registry) {
    return DistributionSummary.builder("plancast.error")
        .description("The larger of estimate and truth, divided by the smaller")
        .tag("figure", figure)
        .register(registry);
  }

  /** Both count as at least 1: below a millisecond, the real time is mostly the round trip. */
  private static double ratio(double estimate, double truth) {
    double quotient = Math.max(estimate, 1) / Math.max(truth, 1);
    return Math.max(quotient, 1 / quotient);
  }
}
