package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.Footprint;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Runs enough different statements to fill plancast's caches, and prints what it then uses. */
final class Application {

  private static final int CONNECTIONS = 100;

  private Application() {}

  /** Takes the URL and the number of statements. */
  public static void main(String[] arguments) throws IOException, SQLException {
    long start = System.nanoTime();
    List<Connection> connections = new ArrayList<>();
    connections.add(DriverManager.getConnection(arguments[0]));
    long connected = System.nanoTime();
    query(connections.get(0), 0);
    System.out.println((connected - start) / 1e6);
    System.out.println((System.nanoTime() - connected) / 1e6);

    while (connections.size() < CONNECTIONS) {
      connections.add(DriverManager.getConnection(arguments[0]));
    }
    for (int i = 0; i < Integer.parseInt(arguments[1]); i++) {
      query(connections.get(i % CONNECTIONS), i);
    }
    Footprint footprint = Footprint.measure();
    System.out.println(footprint.heap());
    System.out.println(footprint.outsideHeap());
    for (Connection connection : connections) {
      connection.close();
    }
  }

  private static void query(Connection connection, int number) throws SQLException {
    String sql =
        "SELECT count(*) FROM account a JOIN account b ON b.id = a.balance"
            + " WHERE a.id BETWEEN ? AND ? AND b.name <> 'name "
            + number % 101
            + "'";
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setInt(1, number);
      statement.setInt(2, number + 3);
      statement.executeQuery().next();
    }
  }
}
