package dev.plancast.training.label;

import dev.plancast.internal.plan.PlanParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One run of a query. Immutable.
 *
 * @param json its plan, without the counts of blocks, which would make a label half as long again
 * @param blocksRead how many pages weren't in the server's own buffers
 */
record ExecutedPlan(String json, double millis, long blocksRead) {

  /** A query this quick is run again, since one cold page or one interruption would dominate it. */
  private static final double REPEAT_BELOW_MILLIS = 4;

  /** A page from disk takes about this long, or longer. One that the system has cached doesn't. */
  private static final double QUICKEST_READ_MILLIS = 0.08;

  /** With more time than this for each page read, reading is a small part of the whole. */
  private static final double MOSTLY_WORK_MILLIS = 4;

  /** The first count is the root's, which includes all the others. */
  private static final Pattern READ = Pattern.compile("\"Shared Read Blocks\": (\\d+)");

  private static final Pattern COUNTS =
      Pattern.compile(",\\s*\"(?:Shared|Local|Temp) \\w+ Blocks\": \\d+");

  static ExecutedPlan of(String withBuffers) {
    Matcher read = READ.matcher(withBuffers);
    String json = COUNTS.matcher(withBuffers).replaceAll("");
    return new ExecutedPlan(
        json,
        PlanParser.parse(json).executionMillis().orElseThrow(),
        read.find() ? Long.parseLong(read.group(1)) : 0);
  }

  /** Tells whether a second run may be far quicker. Estimates are for a warm cache. */
  boolean isWorthRepeating() {
    return millis < REPEAT_BELOW_MILLIS
        || (millis >= QUICKEST_READ_MILLIS * (double) blocksRead
            && millis <= MOSTLY_WORK_MILLIS * (double) blocksRead);
  }
}
