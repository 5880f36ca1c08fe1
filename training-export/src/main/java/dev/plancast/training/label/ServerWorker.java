package dev.plancast.training.label;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.database.ReadOnlySession.Unsafe;
import dev.plancast.training.database.Server;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.generate.TrainingQuery;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One server's share of the labelling: one query at a time. */
final class ServerWorker {

  private static final int RECONNECTS = 3;

  /** What the workers of one run share. */
  record Job(
      Catalog catalog,
      Backlog backlog,
      LabelWriter writer,
      LabelCounts counts,
      LabelLimits budget) {}

  private final Server server;
  private final Job job;
  private final TimeShares shares;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private volatile @Nullable ReadOnlySession current;

  ServerWorker(Server server, Job job) {
    this.server = server;
    this.job = job;
    this.shares = new TimeShares(remaining());
  }

  /** Labels until the budget is used up. Returns why the server was given up, if it was. */
  Optional<String> work() throws InterruptedException {
    for (int failures = 0; ; failures++) {
      try (ReadOnlySession session = new ReadOnlySession(server)) {
        current = session;
        Labeller labeller = new Labeller(session, job.catalog(), shares, job.budget().deadline());
        warm(session, labeller);
        for (Optional<TrainingQuery> query = next(); query.isPresent(); query = next()) {
          if (label(session, labeller, query.get())) {
            failures = 0;
          }
        }
        return Optional.empty();
      } catch (SQLException e) {
        if (failures == RECONNECTS
            || remaining().isNegative()
            || stopped.await(500, TimeUnit.MILLISECONDS)) {
          return Optional.of(server.loss(e));
        }
      }
    }
  }

  /** Ends the work early, and leaves no query running on the server. Any thread may call this. */
  void stop() {
    stopped.countDown();
    ReadOnlySession session = current;
    if (session != null) {
      session.cancel();
    }
  }

  private Optional<TrainingQuery> next() {
    boolean done =
        stopped.getCount() == 0
            || remaining().isNegative()
            || job.counts().labels() >= job.budget().labels();
    return done ? Optional.empty() : job.backlog().next(shares.hasTimeForLog());
  }

  private void warm(ReadOnlySession session, Labeller labeller)
      throws SQLException, InterruptedException {
    Instant end = Instant.now().plus(remaining().dividedBy(20));
    session.warmCompiler();
    for (Table table : job.catalog().tables()) {
      long left = Duration.between(Instant.now(), end).toMillis();
      if (left > 0 && stopped.getCount() > 0 && table.partitions().isEmpty()) {
        long start = System.nanoTime();
        try {
          labeller.warm(table, left / 2);
        } catch (SQLException | Unsafe e) {
          // Labelling will meet the same fault, and count it.
        }
        rest(start);
      }
    }
  }

  /** Tells whether the query gave a label. Throws only if the connection is lost. */
  private boolean label(ReadOnlySession session, Labeller labeller, TrainingQuery query)
      throws SQLException, InterruptedException {
    long start = System.nanoTime();
    Optional<Label> label = Optional.empty();
    try {
      label = labeller.label(query);
    } catch (Unsafe | PlanException e) {
      String reason = String.valueOf(e.getMessage());
      job.counts().skipped(query, reason, reason);
    } catch (SQLException e) {
      if (session.isLost()) {
        throw e;
      }
      job.counts().skipped(query, "fails on the server", SqlErrors.reason(e));
    }
    shares.passed(Labeller.millisSince(start));
    label.ifPresent(job.writer()::add);
    label.ifPresent(job.counts()::labelled);
    rest(start);
    return label.isPresent();
  }

  private void rest(long busySince) throws InterruptedException {
    double millis = job.budget().restAfter(Labeller.millisSince(busySince));
    long micros = (long) (1_000 * Math.min(millis, (double) remaining().toMillis()));
    stopped.await(micros, TimeUnit.MICROSECONDS);
  }

  private Duration remaining() {
    return Duration.between(Instant.now(), job.budget().deadline());
  }
}
