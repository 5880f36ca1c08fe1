package dev.plancast.internal.option;

import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/** A checked value for every option. Immutable. */
public final class Options {

  private final Map<Option<?>, Object> values = new HashMap<>();

  private Options() {}

  private Options(Map<String, String> given) throws SQLException {
    List<String> known = Option.ALL.stream().map(Option::key).toList();
    for (String key : given.keySet()) {
      if (!known.contains(key)) {
        throw invalid("Unknown option " + key + ". The options are " + String.join(", ", known));
      }
    }
    for (Option<?> option : Option.ALL) {
      values.put(option, option.read(given));
    }
  }

  /** Checks the given options, and takes the rest from system properties and the defaults. */
  public static Options of(Map<String, String> given) throws SQLException {
    return new Options(withSystemProperties(given));
  }

  /** Adds the system properties that are options. A name with a second dot is someone else's. */
  public static Map<String, String> withSystemProperties(Map<String, String> given) {
    Map<String, String> all = among(System.getProperties());
    all.keySet().removeIf(key -> key.indexOf('.', Option.PREFIX.length()) >= 0);
    all.putAll(given);
    return all;
  }

  /** Picks out plancast's options. A limit that was put there as a number counts too. */
  public static Map<String, String> among(Properties properties) {
    Map<String, String> options = new HashMap<>();
    properties
        .stringPropertyNames()
        .forEach(name -> options.put(name, properties.getProperty(name)));
    properties.forEach((name, value) -> options.put(name.toString(), String.valueOf(value)));
    options.keySet().removeIf(name -> !name.startsWith(Option.PREFIX));
    return options;
  }

  /** Makes the error that fails a connect. */
  public static SQLException invalid(String message) {
    // After a mistyped separator, the rest of the URL is part of an option's name or value.
    return new SQLNonTransientConnectionException(
        message.replaceAll("(?is)(password=).*", "$1***").replaceAll("(?s)://.*@", "://***@"),
        "08001");
  }

  @SuppressWarnings("unchecked") // Each value came from its own option's parser.
  public <T> T get(Option<T> option) {
    return (T) Objects.requireNonNull(values.get(option));
  }

  /** Returns these options with another value for one. */
  public <T> Options with(Option<T> option, T value) {
    return with(Map.of(option, Objects.requireNonNull(value)));
  }

  Options with(Map<Option<?>, Object> changes) {
    Options changed = new Options();
    changed.values.putAll(values);
    changed.values.putAll(changes);
    return changed;
  }

  public Thresholds thresholds() {
    return Thresholds.of(limit -> get(Option.of(limit)));
  }
}
