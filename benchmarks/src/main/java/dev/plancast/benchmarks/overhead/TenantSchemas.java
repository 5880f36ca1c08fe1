package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;

/** An application that has a schema for each tenant, and chooses it for each request. */
final class TenantSchemas {
  static final int REQUESTS_A_TURN = 10;
  static final String TRAINED_ON = "t1.*";

  private static final int TENANTS = 2_000;
  private static final int ACCOUNTS = 50;

  static final String SCRIPT =
      """
      SELECT format('CREATE SCHEMA t%s;
        CREATE TABLE t%1$s.account (id int PRIMARY KEY, name text);
        CREATE TABLE t%1$s.invoice (id int PRIMARY KEY, account int REFERENCES t%1$s.account, total int);
        CREATE INDEX ON t%1$s.invoice (account);
        INSERT INTO t%1$s.account SELECT i, ''name '' || i FROM generate_series(1, {accounts}) i;
        INSERT INTO t%1$s.invoice SELECT i, 1 + i / 5, i FROM generate_series(0, 5 * {accounts} - 1) i;
        ANALYZE t%1$s.account, t%1$s.invoice', n)
      FROM generate_series(1, {tenants}) n \\gexec
      """
          .replace("{accounts}", Integer.toString(ACCOUNTS))
          .replace("{tenants}", Integer.toString(TENANTS));

  private TenantSchemas() {}

  static void visitAll(Connection connection) throws SQLException {
    for (int tenant = 1; tenant <= TENANTS; tenant++) {
      visit(connection, tenant, 1);
    }
  }

  static long visitSome(Connection connection, long seed) throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    long sum = 0;
    for (int i = 0; i < REQUESTS_A_TURN; i++) {
      sum += visit(connection, 1 + random.nextInt(TENANTS), 1 + random.nextInt(ACCOUNTS));
    }
    return sum;
  }

  private static long visit(Connection connection, int tenant, int account) throws SQLException {
    connection.setSchema("t" + tenant);
    long sum = 0;
    for (String sql :
        List.of(
            "SELECT id, name FROM account WHERE id = ?",
            "SELECT total FROM invoice WHERE account = ? ORDER BY id")) {
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        statement.setInt(1, account);
        for (ResultSet rows = statement.executeQuery(); rows.next(); ) {
          sum += rows.getInt(1);
        }
      }
    }
    connection.commit();
    return sum;
  }
}
