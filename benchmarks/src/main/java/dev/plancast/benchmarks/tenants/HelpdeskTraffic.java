package dev.plancast.benchmarks.tenants;

import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.Budget;
import dev.plancast.Limits;
import dev.plancast.QueryRejectedException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * One JVM of a helpdesk, which runs a turn for each line of its input. Other tenants' requests
 * arrive on a fixed schedule, and each one's time runs from when it was due. The flooding tenant
 * has more threads than the pool has connections, and ignores the time to retry.
 */
final class HelpdeskTraffic {
  private static final int REQUESTS_A_SECOND = 200;
  private static final int OTHER_TENANTS = 50;
  private static final int FLOOD_THREADS = 16;
  private static final long FLOOD_RETRY_MILLIS = 20;
  private static final int WARM_UP_REQUESTS = 3_000;
  private static final int READ_TICKETS = 2_000;

  /**
   * Each turn starts with a second in which the burst is spent. Only the flood's time counts it,
   * since its debt is paid later.
   */
  static final int LEAD_IN_SECONDS = 1;

  private static final long LEAD_IN_NANOS = TimeUnit.SECONDS.toNanos(LEAD_IN_SECONDS);

  private static final String TICKET = "SELECT * FROM tickets WHERE id = ?";
  private static final String COMMENTS = "SELECT * FROM comments WHERE ticket_id = ? ORDER BY id";
  static final String REPORT =
      "SELECT priority, count(DISTINCT title) FROM tickets WHERE id <= ? GROUP BY priority";

  private final int reportedTickets;

  private final HikariDataSource pool = new HikariDataSource();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private HelpdeskTraffic(String url, int reportedTickets) {
    this.reportedTickets = reportedTickets;
    pool.setJdbcUrl(url);
    for (int i = 0; i < WARM_UP_REQUESTS; i++) {
      request("warm-up " + i % 500, System.nanoTime(), new Turn());
    }
  }

  /**
   * Takes the tickets that a report covers. Reads lines of: the number of JVMs, whether there is a
   * flood, the seconds, and the URL.
   */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, ExecutionException {
    Map<String, HelpdeskTraffic> byUrl = new HashMap<>();
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] fields = line.split(" ", 4);
      HelpdeskTraffic traffic =
          byUrl.computeIfAbsent(
              fields[3], url -> new HelpdeskTraffic(url, Integer.parseInt(arguments[0])));
      int seconds = Integer.parseInt(fields[2]);
      Turn turn =
          seconds == 0
              ? new Turn()
              : traffic.run(Integer.parseInt(fields[0]), Boolean.parseBoolean(fields[1]), seconds);
      System.out.println(turn.toLine());
    }
    System.exit(0);
  }

  private Turn run(int jvms, boolean flood, int seconds)
      throws InterruptedException, ExecutionException {
    Turn counted = new Turn();
    long start = System.nanoTime() + LEAD_IN_NANOS;
    long end = start + TimeUnit.SECONDS.toNanos(seconds);
    List<Future<?>> work = new ArrayList<>();
    for (int i = 0; flood && i < FLOOD_THREADS; i++) {
      work.add(threads.submit(() -> flood(end, counted)));
    }
    long gap = TimeUnit.SECONDS.toNanos(jvms) / REQUESTS_A_SECOND;
    for (long next = start - LEAD_IN_NANOS; next - end < 0; next += gap) {
      long due = next;
      while (System.nanoTime() - due < 0) {
        LockSupport.parkNanos(due - System.nanoTime());
      }
      String tenant = "tenant " + ThreadLocalRandom.current().nextInt(OTHER_TENANTS);
      work.add(threads.submit(() -> request(tenant, due, due - start < 0 ? new Turn() : counted)));
    }
    for (Future<?> task : work) {
      task.get();
    }
    return counted;
  }

  @SuppressWarnings("try") // The block is needed only for its scope.
  private void request(String tenant, long due, Turn turn) {
    int ticket = 1 + ThreadLocalRandom.current().nextInt(READ_TICKETS);
    try (Limits.Block key = Budget.chargeTo(tenant);
        Connection connection = pool.getConnection()) {
      query(connection, TICKET, ticket);
      query(connection, COMMENTS, ticket);
      turn.otherAnswered((double) (System.nanoTime() - due) / 1e6);
    } catch (QueryRejectedException e) {
      turn.otherRefused();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @SuppressWarnings("try") // The block is needed only for its scope.
  private void flood(long end, Turn turn) {
    while (System.nanoTime() - end < 0) {
      try (Limits.Block key = Budget.chargeTo("flooder");
          Connection connection = pool.getConnection()) {
        long began = System.nanoTime();
        query(connection, REPORT, reportedTickets + ThreadLocalRandom.current().nextInt(1_000));
        turn.floodRan((double) (System.nanoTime() - began) / 1e6);
      } catch (QueryRejectedException e) {
        turn.floodWasRefused();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(FLOOD_RETRY_MILLIS));
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  static void query(Connection connection, String sql, long value) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setLong(1, value);
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          rows.getString(1);
        }
      }
    }
  }
}
