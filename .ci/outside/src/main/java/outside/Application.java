package outside;

import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Estimates one query, and has another refused. */
public final class Application {

  private Application() {}

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DriverManager.getConnection(arguments[0]);
        Statement statement = connection.createStatement()) {
      EstimatingConnection database = connection.unwrap(EstimatingConnection.class);
      Estimate estimate = database.estimate("SELECT * FROM orders WHERE customer_id = ?", 42);
      System.out.print("source " + estimate.source());
      statement.execute("SELECT * FROM orders");
    } catch (QueryRejectedException e) {
      System.out.println(", refused " + e.getSQLState());
    }
  }
}
