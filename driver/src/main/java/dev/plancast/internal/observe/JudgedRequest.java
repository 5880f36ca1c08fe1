package dev.plancast.internal.observe;

import dev.plancast.Estimate;
import dev.plancast.Execution;
import dev.plancast.Outcome;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Request;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A request with its forecast and its ruling, which is what listeners see. Immutable.
 *
 * @param scope tells tenants apart, and is null where the session's settings aren't known
 */
public record JudgedRequest(
    Request request,
    Forecast forecast,
    Ruling ruling,
    Optional<StackTraceElement> caller,
    double overheadMillis,
    @Nullable PlanScope scope)
    implements Execution {

  @SuppressWarnings("ReferenceEquality") // It only saves a copy.
  public JudgedRequest with(Ruling newRuling) {
    return newRuling == ruling
        ? this
        : new JudgedRequest(request, forecast, newRuling, caller, overheadMillis, scope);
  }

  @Override
  public String sql() {
    return request.first().script().sql();
  }

  @Override
  public String maskedSql() {
    return request.first().script().masked();
  }

  @Override
  public List<@Nullable Object> values() {
    return request.first().parameters().stream().<@Nullable Object>map(Parameter::value).toList();
  }

  @Override
  public Map<String, String> tags() {
    return request.first().script().tags();
  }

  @Override
  public int statements() {
    return request.queries().size();
  }

  @Override
  public Optional<Estimate> estimate() {
    return forecast.estimate();
  }

  @Override
  public Optional<Estimate> approximateEstimate() {
    return forecast.approximate();
  }

  /**
   * Returns the best estimate of a request that has ended, which may take an EXPLAIN. One that
   * failed isn't planned, because the EXPLAIN might wait for the lock that it timed out on.
   */
  public Optional<Estimate> estimateAfter(Outcome outcome) {
    return outcome.failure().isPresent()
        ? approximateEstimate()
        : estimate().or(this::approximateEstimate);
  }

  @Override
  public Verdict verdict() {
    return ruling.verdict();
  }

  @Override
  public Optional<String> reason() {
    return Optional.of(ruling.reason()).filter(reason -> !reason.isEmpty());
  }

  /** Returns the verdict and the masked text, so that logging one gives no value away. */
  @Override
  public String toString() {
    return verdict() + " " + maskedSql();
  }
}
