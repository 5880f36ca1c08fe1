package dev.plancast.internal.intercept;

import dev.plancast.Estimate;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.Thresholds;
import java.sql.ClientInfoStatus;
import java.sql.SQLClientInfoException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLState;

/** A borrower's last estimate, own limits and budget key, as client info. */
record ClientInfo(Borrower borrower) {

  static final String BUDGET_KEY = Option.BUDGET_KEY.key();

  private static final Map<String, Function<Estimate, String>> FIELDS =
      Map.of(
          "plancast.rows", estimate -> MessageText.plain(estimate.rows()),
          "plancast.rowsProcessed", estimate -> MessageText.plain(estimate.rowsProcessed()),
          "plancast.millis", estimate -> MessageText.plain(estimate.millis()),
          "plancast.millisLow", estimate -> MessageText.plain(estimate.millisLow()),
          "plancast.millisHigh", estimate -> MessageText.plain(estimate.millisHigh()),
          "plancast.source", estimate -> estimate.source().toString(),
          "plancast.plannerRows", estimate -> MessageText.plain(estimate.plannerRows()),
          "plancast.plannerCost", estimate -> MessageText.plain(estimate.plannerCost()));

  /** Returns one value. Only a field of the estimate may cause an EXPLAIN. */
  @Nullable String get(String key) {
    Function<Estimate, String> field = FIELDS.get(key);
    return field == null ? settings().get(key) : borrower.lastEstimate().map(field).orElse(null);
  }

  Map<String, String> all() {
    Map<String, String> all = settings();
    borrower
        .lastEstimate()
        .ifPresent(estimate -> FIELDS.forEach((key, field) -> all.put(key, field.apply(estimate))));
    return all;
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    for (Limit limit : Limit.values()) {
      double value = borrower.limits().get(limit);
      if (!Double.isNaN(value)) {
        settings.put(limit.key(), value == Thresholds.OFF ? "off" : MessageText.plain(value));
      }
    }
    if (!borrower.budgetKey().isEmpty()) {
      settings.put(BUDGET_KEY, borrower.budgetKey());
    }
    return settings;
  }

  /** Changes a limit or the budget key. A null brings back the connection's own. */
  void set(String key, @Nullable String value) throws SQLClientInfoException {
    if (key.equals(BUDGET_KEY)) {
      borrower.setBudgetKey(value == null ? "" : value);
    } else {
      borrower.setLimits(with(borrower.limits(), key, value));
    }
  }

  /** Reads a whole set of limits. An estimate's keys are passed over, so that a copy can be set. */
  static Thresholds limitsIn(Properties properties) throws SQLClientInfoException {
    Thresholds limits = Thresholds.INHERITED;
    for (Map.Entry<String, String> entry : Options.among(properties).entrySet()) {
      if (!FIELDS.containsKey(entry.getKey()) && !entry.getKey().equals(BUDGET_KEY)) {
        limits = with(limits, entry.getKey(), entry.getValue());
      }
    }
    return limits;
  }

  private static Thresholds with(Thresholds limits, String key, @Nullable String value)
      throws SQLClientInfoException {
    ClientInfoStatus status = ClientInfoStatus.REASON_UNKNOWN_PROPERTY;
    try {
      Limit limit = Limit.named(key);
      status = ClientInfoStatus.REASON_VALUE_INVALID;
      return value == null ? limits.with(limit, Double.NaN) : limits.with(key, value);
    } catch (IllegalArgumentException e) {
      throw new SQLClientInfoException(
          e.getMessage(), PSQLState.INVALID_PARAMETER_VALUE.getState(), Map.of(key, status));
    }
  }
}
