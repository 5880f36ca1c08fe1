package dev.plancast.internal.function;

import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The present and the time zone under which an expression is evaluated, where they are known. */
public record SessionTime(@Nullable Instant instant, @Nullable ZoneId zoneId) {

  public long now() {
    if (instant == null) {
      throw new InexactEvaluationException();
    }
    return TimeText.micros(instant);
  }

  ZoneId zone() {
    if (zoneId == null) {
      throw new InexactEvaluationException();
    }
    return zoneId;
  }
}
