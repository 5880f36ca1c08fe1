package dev.plancast.examples.hikari;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.Limits;
import dev.plancast.QueryRejectedException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;

/** Runs reports on a HikariCP pool whose guard refuses the ones that would hurt. */
public final class GuardedReports {

  private static final String CUSTOMERS_IN_OSLO = "SELECT name FROM customer WHERE city = 'Oslo'";
  private static final String ALL_PURCHASES = "SELECT * FROM purchase";

  /** Its author forgot {@code a.customer_id = b.customer_id}. */
  private static final String REPEAT_PURCHASES =
      "SELECT count(*) FROM purchase a JOIN purchase b ON a.total < b.total";

  private GuardedReports() {}

  /** Takes the shop's URL, such as {@code jdbc:plancast:postgresql://localhost/shop}. */
  @SuppressWarnings("try") // A block of limits is only opened and closed.
  public static void main(String... args) throws SQLException {
    String url = args[0];
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url);
    config.addDataSourceProperty("plancast.rejectMillis", "2000");
    config.addDataSourceProperty("plancast.rejectRows", "10000");
    config.setMaximumPoolSize(2);

    try (HikariDataSource pool = new HikariDataSource(config)) {
      report(pool, "Customers in Oslo", CUSTOMERS_IN_OSLO);
      report(pool, "Repeat purchases", REPEAT_PURCHASES);
      try (Limits.Block export = Limits.inherited().rejectRows(Limits.OFF).open()) {
        report(pool, "Nightly export", ALL_PURCHASES);
      }
      report(pool, "Export by accident", ALL_PURCHASES);
    }
  }

  private static void report(DataSource pool, String title, String sql) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      Estimate estimate =
          connection.unwrap(EstimatingConnection.class).lastEstimate().orElseThrow();
      System.out.println(title + ": " + count(result) + " rows, estimated at " + estimate);
    } catch (QueryRejectedException e) {
      System.out.println(title + ": " + e.getMessage());
    }
  }

  private static int count(ResultSet result) throws SQLException {
    int rows = 0;
    while (result.next()) {
      rows++;
    }
    return rows;
  }
}
