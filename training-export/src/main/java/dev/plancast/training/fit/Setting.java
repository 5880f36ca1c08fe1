package dev.plancast.training.fit;

import java.util.List;
import java.util.Locale;

/** A choice in training, with its allowed values. The first is the default. */
enum Setting {
  REPRESENTATION("lstm", "plain"),
  PREDICATES("pool", "lstm"),
  STRINGS("hash", "rules", "embedding"),
  SAMPLES("joins", "fraction", "bitmap", "none"),
  TASKS("both", "rows", "time"),
  TIME_WEIGHT("1", "auto", "0.1", "0.2", "0.5", "2", "5", "10"),
  PLANNER("on", "off"),
  NAMES("auto", "on", "off"),
  OUTPUT("correction", "sigmoid", "prices"),
  LOSS("huber", "q-error"),
  STEPS("bounded", "converge"),
  START("builtin", "fresh");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> allowed;

  Setting(String... allowed) {
    this.allowed = List.of(allowed);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
