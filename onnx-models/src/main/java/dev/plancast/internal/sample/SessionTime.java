package dev.plancast.internal.sample;

import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** The present and the time zone under which an expression is evaluated, where they are known. */
record SessionTime(@Nullable Instant instant, @Nullable ZoneId zoneId) {

  long now() {
    if (instant == null) {
      throw new Inexact();
    }
    return TimeText.micros(instant);
  }

  ZoneId zone() {
    if (zoneId == null) {
      throw new Inexact();
    }
    return zoneId;
  }
}
