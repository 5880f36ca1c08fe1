package dev.plancast.training.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * A bar with the time left, redrawn in place on a terminal. Elsewhere it is a plain line now and
 * then, so that a log stays readable. Threads may share one.
 */
final class Progress implements AutoCloseable {

  private static final int WIDTH = 24;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal;
  private final String task;
  private final DoubleSupplier done;
  private final Supplier<String> detail;
  private final Instant start = Instant.now();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> drawing;

  Progress(PrintWriter err, String task, DoubleSupplier done, Supplier<String> detail) {
    this.err = err;
    this.terminal =
        Boolean.getBoolean("plancast.cli.terminal") && !"dumb".equals(System.getenv("TERM"));
    this.task = task;
    this.done = done;
    this.detail = detail;
    long period = terminal ? 250 : 15_000;
    drawing = timer.scheduleAtFixedRate(this::draw, period, period, TimeUnit.MILLISECONDS);
  }

  /** Returns the share of the time from now to a deadline that has passed. */
  static DoubleSupplier timeSpent(Instant deadline) {
    Instant start = Instant.now();
    double total = (double) Math.max(1, Duration.between(start, deadline).toMillis());
    return () -> (double) Duration.between(start, Instant.now()).toMillis() / total;
  }

  /** Returns a line such as {@code Labelling [######------] 50% 4:10 left, 3,020 labels}. */
  static String line(String task, double done, Duration elapsed, String detail) {
    double share = Math.max(0, Math.min(1, done));
    int filled = (int) (share * WIDTH);
    long left =
        share > 0 ? Math.round((double) elapsed.toMillis() / 1_000 * (1 - share) / share) : 0;
    return String.format(
            Locale.ROOT,
            "%s [%s%s] %3d%%",
            task,
            "#".repeat(filled),
            "-".repeat(WIDTH - filled),
            (int) (share * 100))
        + (share > 0 ? String.format(Locale.ROOT, " %d:%02d left", left / 60, left % 60) : "")
        + (detail.isEmpty() ? "" : ", " + detail);
  }

  /** Prints a line that stays. */
  synchronized void say(String message) {
    err.println((terminal ? ERASE_LINE : "") + message);
    err.flush();
  }

  @Override
  public synchronized void close() {
    drawing.cancel(false);
    timer.shutdown();
    err.print(terminal ? ERASE_LINE : "");
    err.flush();
  }

  private synchronized void draw() {
    if (!timer.isShutdown()) {
      String line =
          line(task, done.getAsDouble(), Duration.between(start, Instant.now()), detail.get());
      err.print(terminal ? ERASE_LINE + line : line + System.lineSeparator());
      err.flush();
    }
  }
}
