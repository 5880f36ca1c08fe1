package dev.plancast.internal.guard.budget;

import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The rates that the options give to keys. Connections with equal settings share their budgets.
 * Immutable.
 *
 * @param store the URL of Redis or Valkey, which may hold a password, or empty
 */
public record RateSettings(Rate usual, Map<String, Rate> overrides, String store) {
  private static final double DEFAULT_BURST_SECONDS = 10;

  /** The store counts whole microseconds, and adds at most one each nanosecond. */
  private static final double LEAST_MILLIS = 0.001;

  private static final double MOST_MILLIS_PER_SECOND = 1_000_000;
  private static final double MOST_BURST_MILLIS = 1_000_000_000;
  private static final Pattern OVERRIDE = Pattern.compile("(.+)=([^=/]+)(?:/([^=/]+))?");

  /** Reads and checks the options, and throws the error that fails the connect. */
  static RateSettings of(Options options) throws SQLException {
    double millisPerSecond = options.get(Option.BUDGET_MILLIS_PER_SECOND);
    String burst = options.get(Option.BUDGET_BURST_MILLIS);
    RateSettings settings =
        new RateSettings(
            rate(
                millisPerSecond,
                Option.BUDGET_MILLIS_PER_SECOND.key(),
                burst,
                Option.BUDGET_BURST_MILLIS.key()),
            overrides(options.get(Option.BUDGET_OVERRIDES)),
            options.get(Option.BUDGET_STORE));
    if (!settings.store.isEmpty()) {
      settings.checkStore();
    }
    return settings;
  }

  Rate rateOf(String key) {
    return overrides.getOrDefault(key, usual);
  }

  boolean isOff() {
    return usual.equals(Rate.OFF) && overrides.isEmpty();
  }

  /** Leaves out the store, whose URL may hold a password. */
  @Override
  public String toString() {
    return usual + " " + overrides;
  }

  private static Map<String, Rate> overrides(String text) throws SQLException {
    String option = Option.BUDGET_OVERRIDES.key();
    Map<String, Rate> rates = new HashMap<>();
    for (String written : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      Matcher rule = OVERRIDE.matcher(written.strip());
      Optional<Double> rate =
          rule.matches() ? Limit.parse(rule.group(2).strip()) : Optional.empty();
      if (rate.isEmpty()) {
        throw Options.invalid(
            option
                + " must be rules such as acme=500, acme=500/8000 or acme=off, separated by commas, not '"
                + written
                + "'");
      }
      String key = rule.group(1).strip();
      String place = " of " + key + " in " + option;
      String burst = rule.group(3) == null ? "auto" : rule.group(3).strip();
      if (rates.put(key, rate(rate.get(), "The rate" + place, burst, "The burst" + place))
          != null) {
        throw Options.invalid(option + " names " + key + " twice");
      }
    }
    return Map.copyOf(rates);
  }

  private static Rate rate(double millisPerSecond, String rateName, String burst, String burstName)
      throws SQLException {
    boolean autoBurst = burst.equalsIgnoreCase("auto");
    if (Double.isInfinite(millisPerSecond)) {
      if (!autoBurst) {
        throw Options.invalid(burstName + " needs a rate. " + rateName + " is off");
      }
      return Rate.OFF;
    }
    if (millisPerSecond < LEAST_MILLIS || millisPerSecond > MOST_MILLIS_PER_SECOND) {
      throw Options.invalid(
          rateName
              + " must be off, or from 0.001 to 1000000, not "
              + MessageText.plain(millisPerSecond));
    }
    double burstMillis =
        autoBurst ? millisPerSecond * DEFAULT_BURST_SECONDS : Limit.parse(burst).orElse(0.0);
    if (burstMillis < LEAST_MILLIS || burstMillis > MOST_BURST_MILLIS) {
      throw Options.invalid(
          burstName + " must be auto, or from 0.001 to 1000000000, not '" + burst + "'");
    }
    return new Rate(millisPerSecond, burstMillis);
  }

  private void checkStore() throws SQLException {
    String option = Option.BUDGET_STORE.key();
    try {
      RedisBuckets.check(store);
    } catch (LinkageError | ClassNotFoundException e) {
      throw Options.invalid(
          option
              + " needs com.bucket4j:bucket4j_jdk17-lettuce and io.lettuce:lettuce-core on the class path");
    } catch (RuntimeException e) {
      // Its message quotes the URL, password and all.
      throw Options.invalid(option + " must be a URL such as redis://host:6379 or rediss://host");
    }
  }
}
