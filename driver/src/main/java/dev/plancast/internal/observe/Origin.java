package dev.plancast.internal.observe;

import dev.plancast.Execution;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The piece of the application's work that a thread is doing. Immutable.
 *
 * @param work an HTTP route or a job, or empty
 * @param trace the id of its trace, or empty
 */
public record Origin(String work, String trace) {

  public static final Origin UNKNOWN = new Origin("", "");

  /** SQLCommenter's names for it, the most telling first. */
  private static final List<String> WORK_TAGS = List.of("route", "job", "controller");

  private static final Pattern TRACEPARENT = Pattern.compile("\\w\\w-(\\p{XDigit}{32})-.*");

  private static volatile Supplier<Origin> framework = () -> UNKNOWN;

  /** Lets a framework say what its threads are doing. */
  public static void askFirst(Supplier<Origin> source) {
    framework = source;
  }

  /**
   * Asks the framework, the statement's tags and OpenTelemetry. Call it on the statement's thread.
   */
  public static Origin of(Execution execution) {
    Map<String, String> tags = execution.tags();
    Matcher parent = TRACEPARENT.matcher(tags.getOrDefault("traceparent", ""));
    Origin tagged =
        new Origin(
            WORK_TAGS.stream().filter(tags::containsKey).map(tags::get).findFirst().orElse(""),
            parent.matches() ? parent.group(1) : "");
    return framework.get().or(tagged).or(Tracing.origin());
  }

  private Origin or(Origin other) {
    return new Origin(work.isEmpty() ? other.work : work, trace.isEmpty() ? other.trace : trace);
  }

  /** Returns words such as "in GET /orders/{id}, trace 4bf9", or nothing. */
  public String describe() {
    String inWork = work.isEmpty() ? "" : "in " + work;
    return trace.isEmpty() ? inWork : (work.isEmpty() ? "in" : inWork + ",") + " trace " + trace;
  }
}
