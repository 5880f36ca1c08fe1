package dev.plancast.internal.observe.record;

import dev.plancast.internal.observe.Callers;
import dev.plancast.internal.statement.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds for a recording who calls each statement, and which statements run once for each row of
 * another. A loop runs a statement from the same stack each time, within the outermost method that
 * ran the query. Threads may share one, and each is followed apart.
 */
final class LoopFinder {
  /** Two runs after two rows are too often chance. */
  private static final int LEAST_RUNS = 3;

  /** A loop with more statements than this in its body goes unnoticed. */
  private static final int REMEMBERED = 16;

  private static final int MOST_RUNS_FOR_A_ROW = 4;
  private static final long STILL_OPEN = -1;
  private static final Pattern READS = Pattern.compile("(?i)[\\s(]*(select|with|table)\\b");

  /** A statement from one stack. */
  private record Site(String shape, String caller, int stack) {}

  /** A statement's latest run, and what has run since. */
  private static final class Run {
    final Site site;
    final String outermost;
    final Map<Site, Integer> followers = new HashMap<>();
    @Nullable Request open;
    long rows;

    Run(Site site, String outermost, Request request, boolean reads) {
      this.site = site;
      this.outermost = outermost;
      this.open = request;
      this.rows = reads ? STILL_OPEN : 0;
    }
  }

  /** Each thread's runs, the latest last. */
  private final Map<Thread, List<Run>> threads = Collections.synchronizedMap(new WeakHashMap<>());

  static String shape(String maskedSql) {
    return HexFormat.of().toHexDigits(maskedSql.hashCode());
  }

  static String masked(Request request) {
    return request.queries().isEmpty() ? "" : request.queries().get(0).command().masked();
  }

  void started(Request request, Callers callers, Consumer<RecordLine> loops) {
    List<StackTraceElement> stack = callers.findAll();
    String masked = masked(request);
    Site site =
        new Site(
            shape(masked), stack.isEmpty() ? "" : Callers.describe(stack.get(0)), stack.hashCode());
    StackTraceElement last = stack.isEmpty() ? null : stack.get(stack.size() - 1);
    String outermost = last == null ? "" : last.getClassName() + "." + last.getMethodName();
    List<Run> runs = threads.computeIfAbsent(Thread.currentThread(), thread -> new ArrayList<>());
    runs.removeIf(run -> run.site.equals(site));
    boolean told = false;
    for (int i = runs.size() - 1; i >= 0; i--) {
      Run outer = runs.get(i);
      // A view or a serializer loads lazily with no frame of the application's beneath it.
      if ((outer.rows == STILL_OPEN || outer.rows >= LEAST_RUNS)
          && (outermost.isEmpty() || outermost.equals(outer.outermost))
          && (outer.followers.size() < REMEMBERED || outer.followers.containsKey(site))) {
        int count = outer.followers.merge(site, 1, Integer::sum);
        if (!told && count > 1) {
          told = true;
          tell(outer, site, count, loops);
        }
      }
    }
    runs.add(new Run(site, outermost, request, READS.matcher(masked).lookingAt()));
    if (runs.size() > REMEMBERED) {
      runs.remove(0);
    }
  }

  /** Forgets this thread's runs, when one goes unseen. */
  void lostTrack() {
    threads.remove(Thread.currentThread());
  }

  /** Returns the request's caller, or empty text. */
  @SuppressWarnings("ReferenceEquality") // Two runs may be equal.
  String ended(Request request, long rows, Consumer<RecordLine> loops) {
    for (Run run : threads.getOrDefault(Thread.currentThread(), List.of())) {
      if (run.open == request) {
        run.open = null;
        run.rows = run.rows == STILL_OPEN ? rows : 0;
        // Plain JDBC loops while the result is open.
        run.followers.forEach((site, count) -> tell(run, site, count, loops));
        return run.site.caller();
      }
    }
    return "";
  }

  /** Nothing marks a loop's end, so each count is written that would change what it means. */
  private static void tell(Run outer, Site site, int count, Consumer<RecordLine> loops) {
    long rows = outer.rows;
    if (rows >= LEAST_RUNS
        && count >= LEAST_RUNS
        && count <= MOST_RUNS_FOR_A_ROW * rows + 1
        && (count == LEAST_RUNS || count % rows <= 1)) {
      loops.accept(RecordLine.ofLoop(site.shape(), outer.site.shape(), count, rows, site.caller()));
    }
  }
}
