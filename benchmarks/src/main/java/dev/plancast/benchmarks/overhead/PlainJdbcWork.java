package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SplittableRandom;

/** Does the work as an ORM would, preparing each statement anew. */
final class PlainJdbcWork implements JdbcWork {

  private static final String SELECT = "SELECT id, name, balance FROM account";

  private static final String WIDE_JOIN =
      """
      SELECT w1.id, w3.c1, w6.c1 FROM w1 JOIN w2 ON w2.id = w1.c1 JOIN w3 ON w3.id = w2.c1
        JOIN w4 ON w4.id = w3.c1 JOIN w5 ON w5.id = w4.c1 JOIN w6 ON w6.id = w5.c1
      WHERE w1.id = ?""";
  private static final String[] TRANSFER = {
    "BEGIN",
    "UPDATE pgbench_accounts SET abalance = abalance + ? WHERE aid = ?",
    "SELECT abalance FROM pgbench_accounts WHERE aid = ?",
    "UPDATE pgbench_tellers SET tbalance = tbalance + ? WHERE tid = ?",
    "UPDATE pgbench_branches SET bbalance = bbalance + ? WHERE bid = ?",
    "INSERT INTO pgbench_history (tid, bid, aid, delta, mtime) VALUES (?, ?, ?, ?, CURRENT_TIMESTAMP)",
    "END"
  };

  /** Which of {@link #transferValues} each step takes. */
  private static final int[][] VALUES_OF_STEP = {{}, {3, 0}, {0}, {3, 1}, {3, 2}, {1, 2, 0, 3}, {}};

  @Override
  public long lookUp(Connection connection, long seed) throws SQLException {
    return byRandomKeys(connection, SELECT + " WHERE id = ?", Scratch.ROWS, LOOKUPS, seed);
  }

  @Override
  public long joinWide(Connection connection, long seed) throws SQLException {
    return byRandomKeys(connection, WIDE_JOIN, Scratch.WIDE_ROWS, JOINS, seed);
  }

  @Override
  public long read(Connection connection) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(SELECT)) {
      return sum(statement);
    }
  }

  @Override
  public long insert(Connection connection) throws SQLException {
    try (PreparedStatement statement =
        connection.prepareStatement("INSERT INTO entry VALUES (?, ?, ?)")) {
      for (int i = 0; i < INSERTS; i++) {
        statement.setInt(1, i);
        statement.setString(2, "entry");
        statement.setLong(3, 7L * i);
        statement.addBatch();
      }
      return statement.executeBatch().length;
    }
  }

  @Override
  public long transfer(Connection connection, long seed) throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    long results = 0;
    try (Statement statement = connection.createStatement()) {
      for (int i = 0; i < TRANSFERS; i++) {
        int[] values = transferValues(random);
        for (int step = 0; step < TRANSFER.length; step++) {
          StringBuilder sql = new StringBuilder(TRANSFER[step]);
          for (int value : VALUES_OF_STEP[step]) {
            int at = sql.indexOf("?");
            sql.replace(at, at + 1, Integer.toString(values[value]));
          }
          results += count(statement, statement.execute(sql.toString()));
        }
      }
    }
    return results;
  }

  @Override
  public long transferPrepared(Connection connection, long seed) throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    long results = 0;
    for (int i = 0; i < TRANSFERS; i++) {
      int[] values = transferValues(random);
      for (int step = 0; step < TRANSFER.length; step++) {
        try (PreparedStatement statement = connection.prepareStatement(TRANSFER[step])) {
          for (int at = 0; at < VALUES_OF_STEP[step].length; at++) {
            statement.setInt(at + 1, values[VALUES_OF_STEP[step][at]]);
          }
          results += count(statement, statement.execute());
        }
      }
    }
    return results;
  }

  private static long byRandomKeys(Connection connection, String sql, int keys, int runs, long seed)
      throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    long sum = 0;
    for (int i = 0; i < runs; i++) {
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        statement.setInt(1, 1 + random.nextInt(keys));
        sum += sum(statement);
      }
    }
    return sum;
  }

  /** Returns an account, a teller, a branch and an amount. */
  private static int[] transferValues(SplittableRandom random) {
    return new int[] {
      1 + random.nextInt(100_000 * Scratch.BRANCHES),
      1 + random.nextInt(10 * Scratch.BRANCHES),
      1 + random.nextInt(Scratch.BRANCHES),
      random.nextInt(-5000, 5001)
    };
  }

  private static long count(Statement statement, boolean hasRows) throws SQLException {
    if (!hasRows) {
      return statement.getUpdateCount();
    }
    try (ResultSet rows = statement.getResultSet()) {
      return rows.next() ? 1 : 0;
    }
  }

  private static long sum(PreparedStatement statement) throws SQLException {
    long sum = 0;
    try (ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        sum += rows.getLong(3) + rows.getInt(1) + rows.getString(2).length();
      }
    }
    return sum;
  }
}
