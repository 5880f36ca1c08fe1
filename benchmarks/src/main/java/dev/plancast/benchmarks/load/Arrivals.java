package dev.plancast.benchmarks.load;

import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.QueryRejectedException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Requests that reach one pool on a fixed schedule, however slow the earlier ones are. A request's
 * time runs from when it was due. For one thread.
 */
final class Arrivals implements AutoCloseable {

  private static final int LIGHT_A_SECOND = 200;
  private static final int RUNAWAYS_A_SECOND = 4;

  /** It lacks {@code a.account = b.account}. */
  private static final String RUNAWAY =
      "SELECT count(*) FROM payment a JOIN payment b ON a.amount < b.amount WHERE a.account > ?";

  private final HikariDataSource pool = new HikariDataSource();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final SplittableRandom random = new SplittableRandom(1);
  private final boolean withRunaways;
  private final List<Double> lightMillis = new ArrayList<>();
  private int runaways;
  private int refused;

  Arrivals(String url, boolean withRunaways) {
    this.withRunaways = withRunaways;
    pool.setJdbcUrl(url);
    pool.setConnectionInitSql("SET statement_timeout = '2s'");
  }

  /** Runs light queries back to back, so that no side is measured before it is compiled. */
  void warmUp() throws SQLException {
    for (int i = 0; i < 4_000; i++) {
      light(i, random.nextInt(1, Bank.ACCOUNTS), System.nanoTime());
    }
  }

  /** Sends requests for this long, and waits for the last to end. */
  void run(int seconds) throws InterruptedException, ExecutionException {
    List<Future<Double>> light = new ArrayList<>();
    List<Future<Boolean>> heavy = new ArrayList<>();
    long start = System.nanoTime();
    for (int i = 0; i < seconds * LIGHT_A_SECOND; i++) {
      long due = start + TimeUnit.SECONDS.toNanos(i) / LIGHT_A_SECOND;
      while (System.nanoTime() - due < 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      int turn = i;
      int account = random.nextInt(1, Bank.ACCOUNTS);
      light.add(threads.submit(() -> light(turn, account, due)));
      if (withRunaways && i % (LIGHT_A_SECOND / RUNAWAYS_A_SECOND) == 0) {
        heavy.add(threads.submit(() -> isRefused(account / 4)));
      }
    }
    for (Future<Double> millis : light) {
      lightMillis.add(millis.get());
    }
    for (Future<Boolean> wasRefused : heavy) {
      runaways++;
      refused += wasRefused.get() ? 1 : 0;
    }
  }

  double lightMillis(double quantile) {
    List<Double> sorted = lightMillis.stream().sorted().toList();
    return sorted.get((int) Math.ceil(quantile * sorted.size()) - 1);
  }

  String refusals() {
    return refused + " of " + runaways;
  }

  @Override
  public void close() {
    threads.shutdownNow();
    pool.close();
  }

  private double light(int turn, int account, long due) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      if (turn % 2 == 0) {
        Queries.first(connection, Bank.OWNER, account);
      } else {
        Queries.first(connection, Bank.PAID, "owner " + account, 10);
      }
    }
    return (System.nanoTime() - due) / 1e6;
  }

  private boolean isRefused(int fromAccount) throws SQLException {
    try (Connection connection = pool.getConnection()) {
      Queries.first(connection, RUNAWAY, fromAccount);
      return false;
    } catch (SQLException e) {
      if (e instanceof QueryRejectedException || "57014".equals(e.getSQLState())) {
        return e instanceof QueryRejectedException;
      }
      throw e;
    }
  }
}
