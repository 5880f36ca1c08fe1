package dev.plancast.benchmarks.overhead;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDetail;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.Trigger;
import org.quartz.TriggerBuilder;
import org.quartz.impl.StdSchedulerFactory;
import org.quartz.listeners.SchedulerListenerSupport;
import org.quartz.utils.ConnectionProvider;
import org.quartz.utils.DBConnectionManager;

/**
 * Quartz as it comes from Maven Central: a scheduler for each contender, on one pool and one set of
 * tables.
 */
final class QuartzJobs implements AutoCloseable {
  static final int JOBS_A_TURN = 10;

  /** Each scheduler has so many jobs that aren't due, so that its tables aren't empty. */
  private static final int WAITING_JOBS = 1_000;

  private static final int SCHEDULERS = 4;

  private final HikariDataSource pool = new HikariDataSource();
  private final List<Scheduler> schedulers = new ArrayList<>();

  QuartzJobs(String url) {
    pool.setJdbcUrl(url);
    pool.setMaximumPoolSize(SCHEDULERS);
  }

  /** Returns Quartz's own script for its tables. */
  static String script() throws IOException {
    try (InputStream in =
        Scheduler.class.getResourceAsStream("impl/jdbcjobstore/tables_postgres.sql")) {
      return "SET client_min_messages = error;"
          + new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** Stores the jobs that aren't due, unless an earlier run did. */
  @SuppressWarnings("JavaUtilDate")
  void fill() throws SchedulerException, SQLException {
    Date later = Date.from(Instant.now().plus(Duration.ofDays(3_650)));
    for (int i = 0; i < SCHEDULERS; i++) {
      Scheduler scheduler = scheduler(i, pool);
      Map<JobDetail, Set<? extends Trigger>> jobs = new HashMap<>();
      while (jobs.size() < WAITING_JOBS) {
        jobs.put(
            JobBuilder.newJob(Nothing.class).build(),
            Set.of(TriggerBuilder.newTrigger().startAt(later).build()));
      }
      if (scheduler.getJobGroupNames().isEmpty()) {
        scheduler.scheduleJobs(jobs, false);
      }
      scheduler.shutdown();
    }
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("VACUUM ANALYZE");
    }
  }

  /**
   * A turn schedules jobs for now, and ends when they have run. It fails on any error of Quartz's.
   */
  Race.Turn turnOf(Contender contender) throws SchedulerException {
    Scheduler scheduler = scheduler(schedulers.size(), contender.around(pool));
    schedulers.add(scheduler);
    Semaphore done = new Semaphore(0);
    AtomicReference<@Nullable SchedulerException> failure = new AtomicReference<>();
    scheduler
        .getListenerManager()
        .addSchedulerListener(
            new SchedulerListenerSupport() {
              @Override
              public void triggerFinalized(Trigger trigger) {
                done.release();
              }

              @Override
              public void schedulerError(String message, SchedulerException cause) {
                failure.set(cause);
              }
            });
    scheduler.start();
    return seed -> {
      for (int i = 0; i < JOBS_A_TURN; i++) {
        scheduler.scheduleJob(
            JobBuilder.newJob(Nothing.class).build(),
            TriggerBuilder.newTrigger().startNow().build());
      }
      if (!done.tryAcquire(JOBS_A_TURN, 1, TimeUnit.MINUTES) || failure.get() != null) {
        throw new IllegalStateException("Quartz failed under " + contender.name(), failure.get());
      }
      return 0;
    };
  }

  private static Scheduler scheduler(int number, DataSource source) throws SchedulerException {
    String name = "scheduler" + number;
    DBConnectionManager.getInstance().addConnectionProvider(name, new Provider(source));
    Properties settings = new Properties();
    settings.setProperty("org.quartz.scheduler.instanceName", name);
    settings.setProperty("org.quartz.threadPool.threadCount", "1");
    settings.setProperty("org.quartz.jobStore.class", "org.quartz.impl.jdbcjobstore.JobStoreTX");
    settings.setProperty(
        "org.quartz.jobStore.driverDelegateClass",
        "org.quartz.impl.jdbcjobstore.PostgreSQLDelegate");
    settings.setProperty("org.quartz.jobStore.useDBLocks", "true");
    settings.setProperty("org.quartz.jobStore.dataSource", name);
    return new StdSchedulerFactory(settings).getScheduler();
  }

  @Override
  public void close() throws SchedulerException {
    try (pool) {
      for (Scheduler scheduler : schedulers) {
        scheduler.shutdown(true);
      }
    }
  }

  /** A job that does nothing, so that only the job store is timed. */
  public static final class Nothing implements Job {
    @Override
    public void execute(JobExecutionContext context) {}
  }

  private record Provider(DataSource source) implements ConnectionProvider {
    @Override
    public Connection getConnection() throws SQLException {
      return source.getConnection();
    }

    @Override
    public void initialize() {}

    @Override
    public void shutdown() {}
  }
}
