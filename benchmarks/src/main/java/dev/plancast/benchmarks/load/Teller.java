package dev.plancast.benchmarks.load;

import static dev.plancast.benchmarks.load.Findings.Check.ESTIMATE_IS_THE_STATEMENTS_OWN;
import static dev.plancast.benchmarks.load.Findings.Check.LISTENER_HEARS_ONLY_ITS_BORROWER;
import static dev.plancast.benchmarks.load.Findings.Check.LOAN_STARTS_CLEAN;
import static dev.plancast.benchmarks.load.Findings.Check.RESULT_IS_RIGHT;
import static dev.plancast.benchmarks.load.Findings.Check.VERDICT_IS_RIGHT;

import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.Execution;
import dev.plancast.QueryRejectedException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import javax.sql.DataSource;

/** Borrows connections, runs a seeded mix of statements and checks each. For one thread. */
final class Teller {

  static final String OPTIONS = "plancast.rejectRows=1000&plancast.onFailure=reject";

  private static final String OVER_THE_LIMIT = "SELECT id FROM account ORDER BY id DESC";
  private static final String INCREMENT = "UPDATE counter SET n = n + 1 WHERE id = ?";

  private final int id;
  private final DataSource pool;
  private final Findings findings;
  private final SplittableRandom random;
  private long counter;

  Teller(int id, DataSource pool, Findings findings) {
    this.id = id;
    this.pool = pool;
    this.findings = findings;
    this.random = new SplittableRandom(id);
  }

  void workUntil(long statements) throws SQLException {
    while (findings.statements() < statements) {
      try (Connection connection = pool.getConnection()) {
        findings.check(
            LOAN_STARTS_CLEAN,
            connection.getClientInfo().stringPropertyNames().stream()
                .noneMatch(key -> key.startsWith("plancast.")));
        for (int left = random.nextInt(1, 5); left > 0; left--) {
          step(connection);
        }
        leaveSomethingBehind(connection);
      }
    }
  }

  private void step(Connection connection) throws SQLException {
    int account = random.nextInt(1, Bank.ACCOUNTS + 1);
    int n = random.nextInt(1, Bank.PAYMENTS + 1);
    int draw = random.nextInt(100);
    if (draw < 15) {
      asBranch(connection, account);
    } else if (draw == 15 && random.nextInt(10) == 0) {
      changeSchema(connection);
    } else if (draw < 68) {
      expect("owner " + account, connection, Bank.OWNER, account);
    } else if (draw < 78) {
      expect(n * (n + 1) / 2, connection, Bank.PAID, "owner " + account, n);
    } else if (draw < 86) {
      expect(++counter, connection, INCREMENT + " RETURNING n", id);
    } else if (draw < 91) {
      // A text that hardly ever repeats, which no cache may keep for ever.
      int tag = random.nextInt();
      expect(tag, connection, "SELECT " + tag + " FROM generate_series(1, " + n + ")");
      findings.check(
          ESTIMATE_IS_THE_STATEMENTS_OWN,
          connection.unwrap(EstimatingConnection.class).lastEstimate().orElseThrow().plannerRows()
              == n);
    } else if (draw < 96) {
      findings.check(VERDICT_IS_RIGHT, run(connection, OVER_THE_LIMIT).isEmpty());
    } else {
      transaction(connection);
    }
  }

  /** Sets the tenant for one transaction, and reads a partitioned table through a view. */
  private void asBranch(Connection connection, int branch) throws SQLException {
    int day = random.nextInt(Bank.DAYS);
    connection.setAutoCommit(false);
    if (random.nextBoolean()) {
      execute(connection, "SET LOCAL app.branch = " + branch);
    } else {
      execute(connection, "SELECT set_config('app.branch', '" + branch + "', true)");
    }
    expect(branch + day, connection, "SELECT n FROM own_entry WHERE day = ?", day);
    if (random.nextInt(20) == 0) {
      Savepoint before = connection.setSavepoint();
      execute(connection, "SET LOCAL app.branch = 0");
      findings.check(
          VERDICT_IS_RIGHT, run(connection, "SELECT n FROM own_entry ORDER BY day").isEmpty());
      connection.rollback(before);
      expect(branch, connection, "SELECT n FROM own_entry ORDER BY day");
    }
    connection.commit();
    connection.setAutoCommit(true);
  }

  /** Makes, reads and drops a table of a name that never comes back. */
  private void changeSchema(Connection connection) throws SQLException {
    String table = "made_" + id + "_" + random.nextInt(Integer.MAX_VALUE);
    execute(
        connection,
        "CREATE " + (random.nextBoolean() ? "TEMP" : "") + " TABLE " + table + " (n int)");
    expect(7, connection, "INSERT INTO " + table + " VALUES (?) RETURNING n", 7);
    expect(1, connection, "SELECT count(*) FROM " + table);
    execute(connection, "DROP TABLE " + table);
  }

  private void execute(Connection connection, String sql) throws SQLException {
    findings.countStatement();
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private void transaction(Connection connection) throws SQLException {
    connection.setAutoCommit(false);
    try (PreparedStatement batch = connection.prepareStatement(INCREMENT)) {
      batch.setInt(1, id);
      batch.addBatch();
      batch.addBatch();
      findings.countStatement();
      findings.check(RESULT_IS_RIGHT, Arrays.equals(batch.executeBatch(), new int[] {1, 1}));
    }
    findings.check(VERDICT_IS_RIGHT, run(connection, OVER_THE_LIMIT).isEmpty());
    expect(counter + 2, connection, "SELECT n FROM counter WHERE id = ?", id);
    if (random.nextBoolean()) {
      connection.commit();
      counter += 2;
    } else {
      connection.rollback();
    }
    connection.setAutoCommit(true);
  }

  /** Ends some loans with a changed limit or a listener, which the next borrower must not meet. */
  private void leaveSomethingBehind(Connection connection) throws SQLException {
    int draw = random.nextInt(100);
    if (draw < 1) {
      connection.setClientInfo("plancast.rejectRows", "off");
      expect(Bank.ACCOUNTS, connection, OVER_THE_LIMIT);
    } else if (draw < 10) {
      connection.setClientInfo("plancast.rejectRows", "0");
      findings.check(VERDICT_IS_RIGHT, run(connection, INCREMENT + " RETURNING n", id).isEmpty());
    } else if (draw < 20) {
      Thread borrower = Thread.currentThread();
      connection
          .unwrap(EstimatingConnection.class)
          .addListener(
              new EstimateListener() {
                @Override
                public void onEstimate(Execution execution) {
                  findings.check(
                      LISTENER_HEARS_ONLY_ITS_BORROWER, borrower.equals(Thread.currentThread()));
                }
              });
      step(connection);
    }
  }

  private void expect(Object first, Connection connection, String sql, Object... values)
      throws SQLException {
    Optional<String> answer = run(connection, sql, values);
    findings.check(VERDICT_IS_RIGHT, answer.isPresent());
    answer.ifPresent(value -> findings.check(RESULT_IS_RIGHT, value.equals(first.toString())));
  }

  /** Returns the first value of the result, or nothing if the statement met a limit. */
  private Optional<String> run(Connection connection, String sql, Object... values)
      throws SQLException {
    findings.countStatement();
    try {
      return Optional.of(Queries.first(connection, sql, values));
    } catch (QueryRejectedException e) {
      if (e.estimate().isEmpty()) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
