package dev.plancast.training.workload;

import dev.plancast.training.input.InputFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The distinct statements of some files, or a draw that covers their shapes if they are many. */
public final class Excerpt {

  private static final int MAX_STATEMENTS = 5_000;

  private static final class OutOfTime extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final StatementDraw draw = new StatementDraw(MAX_STATEMENTS);
  private final Consumer<String> notices;
  private long read;

  private Excerpt(Consumer<String> notices) {
    this.notices = notices;
  }

  /** Reads the files to their ends. */
  public static List<String> of(InputFiles files, Consumer<String> notices) {
    return of(files, ChronoUnit.YEARS.getDuration(), notices);
  }

  /** Reads the files, each for its share of the time, and tells what that leaves out. */
  public static List<String> of(InputFiles files, Duration time, Consumer<String> notices) {
    Excerpt excerpt = new Excerpt(notices);
    Instant end = Instant.now().plus(time);
    AtomicInteger left = new AtomicInteger(files.paths().size());
    files.forEach(
        file -> {
          Instant now = Instant.now();
          excerpt.read(
              file, now.plus(Duration.between(now, end).dividedBy(left.getAndDecrement())));
        });
    List<String> statements = excerpt.draw.statements();
    if (statements.size() < excerpt.read) {
      notices.accept(
          String.format(
              Locale.ROOT,
              "Took %,d distinct statements of the %,d that were read.",
              statements.size(),
              excerpt.read));
    }
    return statements;
  }

  private void read(Path file, Instant deadline) {
    long before = read;
    try {
      WorkloadFile.read(
          file,
          sql -> {
            // A short file is read whole however little time there is.
            if (read - before >= MAX_STATEMENTS && Instant.now().isAfter(deadline)) {
              throw new OutOfTime();
            }
            read++;
            draw.add(sql);
          },
          notices);
    } catch (OutOfTime e) {
      notices.accept(
          String.format(
              Locale.ROOT,
              "There was time for the first %,d statements of %s: allow more --minutes to read on.",
              read - before,
              file));
    }
  }
}
