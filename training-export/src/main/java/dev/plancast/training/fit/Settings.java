package dev.plancast.training.fit;

import dev.plancast.internal.feature.Features;
import dev.plancast.training.network.Architecture;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** How to train: a seed, and the variant of the network. Immutable. */
public final class Settings {

  private static final int HIDDEN = 64;

  /** The network as published. */
  private static final List<String> PAPER =
      List.of(
          "representation=lstm",
          "predicates=pool",
          "strings=rules",
          "samples=bitmap",
          "planner=off",
          "names=on",
          "output=sigmoid",
          "loss=q-error");

  private final long seed;
  private final Map<Setting, String> values;

  private Settings(long seed, Map<Setting, String> values) {
    this.seed = seed;
    this.values = values;
  }

  public static Settings defaults(long seed) {
    return new Settings(seed, Map.of());
  }

  /**
   * Returns these settings with one changed, given as {@code name=value} or {@code preset=paper}.
   */
  public Settings with(String assignment) {
    if (assignment.equals("preset=paper")) {
      return with(PAPER);
    }
    for (Setting setting : Setting.values()) {
      if (assignment.startsWith(setting.label() + "=")) {
        return with(setting, assignment.substring(setting.label().length() + 1));
      }
    }
    String names =
        Arrays.stream(Setting.values()).map(Setting::label).collect(Collectors.joining(", "));
    throw new IllegalArgumentException(
        "'"
            + assignment
            + "' isn't a setting: give preset=paper, or NAME=VALUE with one of "
            + names);
  }

  /** Applies assignments in order. */
  public Settings with(List<String> assignments) {
    Settings changed = this;
    for (String assignment : assignments) {
      changed = changed.with(assignment);
    }
    return changed;
  }

  /** Returns the settings that a manifest describes. */
  static Settings described(Map<String, String> training, long seed) {
    Settings settings = defaults(seed);
    for (Setting setting : Setting.values()) {
      settings =
          settings.with(setting, training.getOrDefault(setting.label(), setting.allowed.get(0)));
    }
    return settings;
  }

  Settings with(Setting setting, String value) {
    if (!setting.allowed.contains(value)) {
      throw new IllegalArgumentException(
          setting.label()
              + " can't be '"
              + value
              + "': give one of "
              + String.join(", ", setting.allowed));
    }
    Map<Setting, String> changed = new EnumMap<>(Setting.class);
    changed.putAll(values);
    changed.put(setting, value);
    return new Settings(seed, changed);
  }

  public long seed() {
    return seed;
  }

  public Features features() {
    return new Features(
        is(Setting.PLANNER, "on"),
        !is(Setting.NAMES, "off"),
        choice(Setting.SAMPLES, Features.Samples.class),
        choice(Setting.STRINGS, Features.Strings.class),
        Features.VERSION);
  }

  public Architecture architecture() {
    return new Architecture(
        choice(Setting.REPRESENTATION, Architecture.Representation.class),
        choice(Setting.PREDICATES, Architecture.Predicates.class),
        choice(Setting.OUTPUT, Architecture.Output.class),
        HIDDEN);
  }

  Schedule schedule(int examples) {
    return is(Setting.STEPS, "converge")
        ? Schedule.untilConverged(examples)
        : Schedule.bounded(examples);
  }

  boolean fitsRows() {
    return !is(Setting.TASKS, "time");
  }

  boolean fitsTime() {
    return !is(Setting.TASKS, "rows");
  }

  /** Returns the settings to choose among on validation data, which may be just these. */
  List<Settings> candidates() {
    if (!is(Setting.TIME_WEIGHT, "auto")) {
      return List.of(this);
    }
    return Setting.TIME_WEIGHT.allowed.stream()
        .filter(weight -> !weight.equals("auto"))
        .map(weight -> with(Setting.TIME_WEIGHT, weight))
        .toList();
  }

  float timeWeight() {
    return Float.parseFloat(get(Setting.TIME_WEIGHT));
  }

  boolean is(Setting setting, String value) {
    return get(setting).equals(value);
  }

  Map<String, String> describe() {
    Map<String, String> described = new LinkedHashMap<>();
    described.put("seed", Long.toString(seed));
    for (Setting setting : Setting.values()) {
      described.put(setting.label(), get(setting));
    }
    return described;
  }

  private String get(Setting setting) {
    return values.getOrDefault(setting, setting.allowed.get(0));
  }

  private <E extends Enum<E>> E choice(Setting setting, Class<E> type) {
    return Enum.valueOf(type, get(setting).toUpperCase(Locale.ROOT));
  }
}
