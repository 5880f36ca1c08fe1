package dev.plancast.internal.observe.monitor;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.observe.Callers;
import dev.plancast.internal.observe.Observer;
import dev.plancast.internal.option.IntervalEnd;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.Thresholds;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The checked options of the statement table, and the reports that they ask for. Immutable. */
public final class Monitoring {
  private static final double PAGE_FILE_SECONDS = 5;
  private static final DelayedTask SUMMARY = new DelayedTask("plancast-summary");
  private static final DelayedTask PAGE_FILE = new DelayedTask("plancast-page");

  private final IntervalEnd bound;
  private final Callers callers;
  private final double summarySeconds;
  private final @Nullable Path pageFile;

  private Monitoring(Options options, @Nullable Path pageFile) {
    this.bound = options.get(Option.BOUND);
    this.callers = Callers.of(options);
    this.summarySeconds = options.get(Option.SUMMARY_SECONDS);
    this.pageFile = pageFile;
  }

  /** Returns null if the options don't ask for the table. */
  public static @Nullable Monitoring of(Options options) throws SQLException {
    Path pageFile = pageFile(options.get(Option.MONITOR_FILE));
    if (!options.get(Option.MONITOR)
        && options.get(Option.SUMMARY_SECONDS) == Thresholds.OFF
        && pageFile == null) {
      return null;
    }
    JmxRegistration.register();
    return new Monitoring(options, pageFile);
  }

  /** Returns what enters one connection's statements in the table. */
  public Observer observerFor(RepeatCounter repeats) {
    return new MonitorObserver(Monitor.SHARED, bound, callers, repeats, this::scheduleReports);
  }

  private void scheduleReports() {
    if (summarySeconds < Thresholds.OFF) {
      SUMMARY.schedule(summarySeconds, Monitoring::logSummary);
    }
    Path file = pageFile;
    if (file != null) {
      PAGE_FILE.schedule(PAGE_FILE_SECONDS, () -> writePage(file));
    }
  }

  private static void logSummary() {
    Log.COST.log(System.Logger.Level.INFO, Monitor.SHARED.report().summary());
  }

  /** Replaces the file in one step, so that a browser never reads half a page. */
  private static void writePage(Path file) {
    try {
      Path next = Files.createTempFile(file.resolveSibling(""), ".plancast", ".html");
      try {
        Files.write(next, contents(file).getBytes(StandardCharsets.UTF_8));
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(next);
      }
    } catch (IOException e) {
      Log.fault("The page can't be written to " + file, e);
    }
  }

  private static String contents(Path file) {
    MonitorReport report = Monitor.SHARED.fullReport();
    return file.toString().endsWith(".json") ? TableExport.write(report) : report.page();
  }

  private static @Nullable Path pageFile(String name) throws SQLException {
    if (name.isEmpty() || name.equalsIgnoreCase("off")) {
      return null;
    }
    String subject = Option.MONITOR_FILE.key() + " names " + name;
    // The file is overwritten, so a slip such as the model's name must not pass.
    if (!name.endsWith(".html") && !name.endsWith(".json")) {
      throw Options.invalid(subject + ", which must end in .html or .json");
    }
    try {
      Path file = Path.of(name).toAbsolutePath();
      if (Files.isDirectory(file) || !Files.isWritable(file.resolveSibling(""))) {
        throw Options.invalid(subject + ", which must be a file in a writable folder");
      }
      return file;
    } catch (InvalidPathException e) {
      throw Options.invalid(subject + ", which is no path: " + e.getReason());
    }
  }
}
