package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.SplittableRandom;

/** Does the chores as an ORM would, preparing each statement anew. */
final class JdbcChores implements Chores {

  private static final String SELECT = "SELECT id, name, balance FROM account";

  @Override
  public long lookUp(Connection connection, long seed) throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    long sum = 0;
    for (int i = 0; i < LOOKUPS; i++) {
      try (PreparedStatement statement = connection.prepareStatement(SELECT + " WHERE id = ?")) {
        statement.setInt(1, 1 + random.nextInt(Scratch.ROWS));
        sum += sum(statement);
      }
    }
    return sum;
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
