package dev.plancast.training.check;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.training.check.ValueChoice.Extreme;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the bounds of a range on one column. Immutable.
 *
 * @param bounds the comparisons with that column
 * @param present when production was sampled
 * @param recordedAt when the statement ran, if that is known
 */
record RangeValues(
    List<ComparedColumn> bounds,
    RankedValues values,
    ValueSlots slots,
    OffsetDateTime present,
    @Nullable OffsetDateTime recordedAt) {
  /** The share of the rows that a typical range holds, where the statement doesn't say. */
  private static final double TYPICAL_SHARE = 0.01;

  /** A time further than this from the recording is a fixed date, and not "so long ago". */
  private static final Duration RELATIVE = Duration.ofDays(400);

  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?))? ?(Z|[-+]\\d\\d(?::\\d\\d)?)?");

  /**
   * A bound that the statement gives keeps its meaning if it has one in production. Any other is
   * tried for a few rows and for all.
   *
   * @param key whether the column's numbers only identify rows
   */
  ValueChoice choose(boolean key) {
    List<String> written =
        bounds.stream().flatMap(it -> slots.written(it.slots().get(0)).stream()).toList();
    boolean closed = bounds.stream().map(ComparedColumn::isLowerBound).distinct().count() > 1;
    if (written.size() == bounds.size()) {
      if (values.column().kind() != Table.Kind.TIME && (closed || !key)) {
        return ValueChoice.AS_WRITTEN;
      }
      Optional<ValueChoice> times =
          values.column().kind() == Table.Kind.TIME ? times(written, closed) : Optional.empty();
      if (times.isPresent()) {
        return times.get();
      }
    }
    Map<Integer, String> typical = new HashMap<>();
    Map<Integer, String> widest = new HashMap<>();
    for (ComparedColumn bound : bounds) {
      boolean lower = bound.isLowerBound();
      typical.put(bound.slots().get(0), at(lower ? 1 - TYPICAL_SHARE : closed ? 1 : TYPICAL_SHARE));
      widest.put(bound.slots().get(0), at(lower ? 0 : 1));
    }
    return new ValueChoice(
        typical, List.of(new Extreme("the widest range of " + bounds.get(0).label(), widest)));
  }

  private Optional<ValueChoice> times(List<String> written, boolean closed) {
    List<OffsetDateTime> times = written.stream().flatMap(it -> parse(it).stream()).toList();
    if (times.size() < written.size()) {
      // Such as 'infinity'.
      return Optional.of(ValueChoice.AS_WRITTEN);
    }
    OffsetDateTime latest = times.stream().max(Comparable::compareTo).orElseThrow();
    if (recordedAt != null && Duration.between(latest, recordedAt).abs().compareTo(RELATIVE) < 0) {
      return Optional.of(moved(times, recordedAt, present));
    }
    double seconds = (double) latest.toEpochSecond();
    double newest = values.column().number(values.column().distinct());
    if (seconds >= values.column().number(1) && seconds <= newest) {
      return Optional.of(ValueChoice.AS_WRITTEN);
    }
    OffsetDateTime end =
        Instant.ofEpochSecond((long) Math.min(newest, (double) present.toEpochSecond()))
            .atOffset(ZoneOffset.UTC);
    return closed ? Optional.of(moved(times, latest, end)) : Optional.empty();
  }

  /**
   * Keeps each time's distance from a moment, rounded so that every run of a test gives the same.
   */
  private ValueChoice moved(List<OffsetDateTime> times, OffsetDateTime from, OffsetDateTime to) {
    Map<Integer, String> moved = new HashMap<>();
    for (int i = 0; i < times.size(); i++) {
      OffsetDateTime time = times.get(i);
      long minutes = Math.round(Duration.between(from, time).toSeconds() / 60.0);
      String text =
          time.toLocalTime().equals(LocalTime.MIDNIGHT)
              ? to.toLocalDate()
                  .plusDays(ChronoUnit.DAYS.between(from.toLocalDate(), time.toLocalDate()))
                  .toString()
              : to.plusMinutes(Math.abs(minutes) < 60 ? minutes : 60 * Math.round(minutes / 60.0))
                  .toInstant()
                  .toString();
      moved.put(bounds.get(i).slots().get(0), Quotes.literal(text));
    }
    return new ValueChoice(moved, List.of());
  }

  private Optional<OffsetDateTime> parse(String text) {
    Matcher time = TIME.matcher(text);
    ZoneOffset usual = recordedAt == null ? ZoneOffset.UTC : recordedAt.getOffset();
    try {
      return time.matches()
          ? Optional.of(
              OffsetDateTime.of(
                  LocalDate.parse(time.group(1)),
                  time.group(2) == null ? LocalTime.MIDNIGHT : LocalTime.parse(time.group(2)),
                  time.group(3) == null ? usual : ZoneOffset.of(time.group(3))))
          : Optional.empty();
    } catch (DateTimeException leftForTheServerToRefuse) {
      return Optional.empty();
    }
  }

  private String at(double share) {
    return values.literal(Math.max(1, values.sampled().quantile(share)));
  }
}
