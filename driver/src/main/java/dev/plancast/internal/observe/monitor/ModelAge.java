package dev.plancast.internal.observe.monitor;

import dev.plancast.internal.model.Models;
import dev.plancast.internal.storage.ModelException;
import java.io.IOException;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/** Says how old a model is. A model holds no date, so the date is that of its file. */
final class ModelAge {
  private static final String CLASSPATH = "classpath:";

  /** A reproducible build dates every entry of a jar to 1980 or so. */
  private static final Instant EARLIEST_REAL_DATE = Instant.parse("2020-01-01T00:00:00Z");

  private ModelAge() {}

  /** Describes a value of {@code plancast.model}. */
  static String describe(String model, Instant now) {
    if (model.isEmpty()) {
      return "The built-in model is in use. One from plancast train is more accurate.";
    }
    Instant written = written(model);
    if (written.isBefore(EARLIEST_REAL_DATE)) {
      return "The model " + model + " is of unknown age.";
    }
    long days = Math.max(0, Duration.between(written, now).toDays());
    String age = days == 0 ? "less than a day" : days == 1 ? "1 day" : days + " days";
    LocalDate date = LocalDate.ofInstant(written, ZoneOffset.UTC);
    return "The model " + model + " is " + age + " old: its file is dated " + date + ".";
  }

  private static Instant written(String model) {
    try {
      if (!model.startsWith(CLASSPATH)) {
        return Files.getLastModifiedTime(Path.of(model)).toInstant();
      }
      URLConnection resource = Models.find(model).openConnection();
      resource.setUseCaches(false);
      long millis = resource.getLastModified();
      resource.getInputStream().close();
      return Instant.ofEpochMilli(millis);
    } catch (IOException | ModelException | InvalidPathException e) {
      return Instant.EPOCH;
    }
  }
}
