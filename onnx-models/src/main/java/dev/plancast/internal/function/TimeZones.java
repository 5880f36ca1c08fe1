package dev.plancast.internal.function;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PostgreSQL's time zones, and its conversions between instants and local times. */
public final class TimeZones {

  /** POSIX counts hours to the west, as in the {@code GMT-02:00} that pgjdbc sends for GMT+2. */
  private static final Pattern POSIX =
      Pattern.compile("(?:GMT|UTC|<[^>]*>)?([+-]?)(0?\\d|1[0-5])(?::([0-5]\\d))?");

  private static final Set<String> REGIONS = Set.copyOf(ZoneId.getAvailableZoneIds());

  private TimeZones() {}

  /** Reads a zone's name, unless it is an abbreviation, whose meaning the server configures. */
  public static Optional<ZoneId> named(String name) {
    if (name.equalsIgnoreCase("UTC") || name.equalsIgnoreCase("GMT") || name.equals("Etc/UTC")) {
      return Optional.of(ZoneOffset.UTC);
    }
    if (name.contains("/")) {
      return REGIONS.contains(name) ? Optional.of(ZoneId.of(name)) : Optional.empty();
    }
    Matcher posix = POSIX.matcher(name);
    if (!posix.matches()) {
      return Optional.empty();
    }
    int minutes =
        60 * Integer.parseInt(posix.group(2))
            + Integer.parseInt(Objects.requireNonNullElse(posix.group(3), "0"));
    return Optional.of(
        ZoneOffset.ofTotalSeconds((posix.group(1).equals("-") ? 60 : -60) * minutes));
  }

  static long toLocal(long instant, ZoneId zone) {
    if (!TimeText.isFinite(instant)) {
      return instant;
    }
    Instant second = Instant.ofEpochSecond(Math.floorDiv(instant, TimeText.SECOND));
    return Math.addExact(
        instant, zone.getRules().getOffset(second).getTotalSeconds() * TimeText.SECOND);
  }

  /** A local time that occurs twice is taken as the later one, as PostgreSQL takes it. */
  static long toInstant(long local, ZoneId zone) {
    if (!TimeText.isFinite(local)) {
      return local;
    }
    long second = TimeText.local(local).atZone(zone).withLaterOffsetAtOverlap().toEpochSecond();
    return Math.multiplyExact(second, TimeText.SECOND) + Math.floorMod(local, TimeText.SECOND);
  }
}
