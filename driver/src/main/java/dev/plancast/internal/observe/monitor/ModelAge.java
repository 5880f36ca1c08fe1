package dev.plancast.internal.observe.monitor;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;

/**
 * How old a model is. Immutable.
 *
 * @param name the value of {@code plancast.model}
 */
record ModelAge(String name, Optional<Instant> sampledAt) {
  String describe(Instant now) {
    if (name.isEmpty()) {
      return "The built-in model is in use. One from plancast train is more accurate.";
    }
    if (sampledAt.isEmpty()) {
      return "The model " + name + " doesn't say when its rows were sampled.";
    }
    long days = Math.max(0, Duration.between(sampledAt.get(), now).toDays());
    String age = days == 0 ? "less than a day" : days == 1 ? "1 day" : days + " days";
    LocalDate date = LocalDate.ofInstant(sampledAt.get(), ZoneOffset.UTC);
    return "The model " + name + " is " + age + " old: its rows were sampled on " + date + ".";
  }
}
