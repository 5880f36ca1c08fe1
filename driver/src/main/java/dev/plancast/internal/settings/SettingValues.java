package dev.plancast.internal.settings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A session's settings at one moment. A change makes a new object, so a savepoint only has to keep
 * this one. For one thread at a time.
 */
public final class SettingValues {
  /**
   * Digests that are equal for sessions with equal values. Each covers what the one before it does.
   *
   * @param names of what decides which table a name stands for
   * @param planner of that and the planner's settings: a bound for all values holds for such
   *     sessions
   * @param values of those and the custom settings: such sessions see the same rows
   */
  public record Keys(long names, long planner, long values) {}

  /** What was set since {@link #earlier} held. */
  private final Map<String, SettingValue> changed;

  /** The values at the session's start, after a reset, or after a change that wasn't understood. */
  private final Map<String, SettingValue> earlier;

  private @Nullable Keys keys;
  private @Nullable SettingNames keysFor;

  private SettingValues(Map<String, SettingValue> changed, Map<String, SettingValue> earlier) {
    this.changed = changed;
    this.earlier = earlier;
  }

  static SettingValues unknown() {
    return new SettingValues(Map.of(), new HashMap<>());
  }

  /** Returns a setting's value, or null if it isn't known. */
  public @Nullable String get(String name) {
    SettingValue value = changed.containsKey(name) ? changed.get(name) : earlier.get(name);
    return value == null ? null : value.text();
  }

  /**
   * Returns the keys, or null until the server has been asked for the {@link #unknownAmong} names.
   */
  @SuppressWarnings("ReferenceEquality") // It is asked for each statement.
  public @Nullable Keys keys(SettingNames names) {
    if (keysFor != names) {
      keys = sum(names);
      keysFor = keys == null ? null : names;
    }
    return keys;
  }

  /** Returns the settings that matter and aren't known. */
  public List<String> unknownAmong(SettingNames names) {
    return Stream.concat(
            names.all().stream(), changed.keySet().stream().filter(SettingNames::isCustom))
        .filter(name -> get(name) == null)
        .toList();
  }

  /** Takes the server's word for a setting that wasn't known. */
  public void learn(String name, String text) {
    value(name).learn(text);
  }

  SettingValue value(String name) {
    SettingValue value = changed.get(name);
    return value != null
        ? value
        : earlier.computeIfAbsent(name, same -> new SettingValue(name, null));
  }

  SettingValues with(String name, SettingValue value) {
    Map<String, SettingValue> more = new HashMap<>(changed);
    more.put(name, value);
    return new SettingValues(more, earlier);
  }

  private @Nullable Keys sum(SettingNames names) {
    long ofNames = 0;
    long planner = 0;
    long values = 0;
    List<String> all = names.all();
    for (int i = 0; i < all.size(); i++) {
      String name = all.get(i);
      SettingValue value = value(name);
      if (value.text() == null) {
        return null;
      }
      ofNames += i < SettingNames.OF_NAMES.size() ? value.digest() : 0;
      planner += i < names.ofPlanner() ? value.digest() : 0;
      values += value.digest();
    }
    for (Map.Entry<String, SettingValue> own : changed.entrySet()) {
      if (SettingNames.isCustom(own.getKey())
          && !all.subList(names.ofPlanner(), all.size()).contains(own.getKey())) {
        if (own.getValue().text() == null) {
          return null;
        }
        values += own.getValue().digest();
      }
    }
    return new Keys(ofNames, planner, values);
  }
}
