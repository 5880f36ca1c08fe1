package dev.plancast.internal.jvm;

import java.time.Duration;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Counts each way in which the driver has turned a feature off or fallen back, in this JVM. */
public final class Faults {

  /** Messages may name a file or a class, so their number needs a bound. */
  private static final int MOST_MESSAGES = 200;

  private static final String OTHERS = "Other faults";
  private static final Map<String, Tally> BY_MESSAGE = new ConcurrentHashMap<>();

  /** How often one fault has happened, and the reading of {@link System#nanoTime} at the last. */
  private record Tally(long count, long last) {
    Tally plus(Tally later) {
      return new Tally(count + later.count, later.last);
    }
  }

  private Faults() {}

  /** Counts a fault, and tells whether it is the first of its message. */
  static boolean count(String message) {
    boolean fits = BY_MESSAGE.size() < MOST_MESSAGES || BY_MESSAGE.containsKey(message);
    Tally first = new Tally(1, System.nanoTime());
    return BY_MESSAGE.merge(fits ? message : OTHERS, first, Tally::plus).count == 1;
  }

  /** Returns how many there have been in all. */
  public static long total() {
    return BY_MESSAGE.values().stream().mapToLong(Tally::count).sum();
  }

  /** Returns the message of each fault that has happened lately, with its count in all. */
  public static SortedMap<String, Long> within(Duration age) {
    long now = System.nanoTime();
    SortedMap<String, Long> recent = new TreeMap<>();
    BY_MESSAGE.forEach(
        (message, tally) -> {
          if (now - tally.last < age.toNanos()) {
            recent.put(message, tally.count);
          }
        });
    return recent;
  }
}
