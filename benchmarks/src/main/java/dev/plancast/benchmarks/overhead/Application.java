package dev.plancast.benchmarks.overhead;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Footprint;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Runs enough different statements to fill plancast's caches, and prints the most that it used. */
final class Application {

  private static final int CONNECTIONS = 100;
  private static final int STATEMENTS_BETWEEN_SAMPLES = 500;

  private Application() {}

  /**
   * Takes the URL and the number of statements, and optionally the URL of the model's own database
   * and a workload to estimate there.
   */
  public static void main(String[] arguments) throws IOException, SQLException {
    long start = System.nanoTime();
    List<Connection> connections = new ArrayList<>();
    connections.add(DriverManager.getConnection(arguments[0]));
    long connected = System.nanoTime();
    query(connections.get(0), 0);
    System.out.println((connected - start) / 1e6);
    System.out.println((System.nanoTime() - connected) / 1e6);

    System.out.println(Footprint.measure().heap());
    if (arguments.length > 2) {
      estimate(arguments[2], Path.of(arguments[3]));
    }
    while (connections.size() < CONNECTIONS) {
      connections.add(DriverManager.getConnection(arguments[0]));
    }
    // A cache that is full drops half of what it holds, so a single sample could miss the peak.
    List<Footprint> samples = new ArrayList<>();
    for (int left = Integer.parseInt(arguments[1]) - 1; left >= 0; left--) {
      query(connections.get(left % CONNECTIONS), left + 1);
      if (left % STATEMENTS_BETWEEN_SAMPLES == 0) {
        samples.add(Footprint.measure());
      }
    }
    Footprint footprint = Footprint.peak(samples);
    System.out.println(footprint.heap());
    System.out.println(footprint.outsideHeap());
    for (Connection connection : connections) {
      connection.close();
    }
  }

  /** Makes a trained model build the indexes and caches over its samples. Nothing is run. */
  private static void estimate(String url, Path workload) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      for (String sql : Datasets.statements(workload)) {
        connection.unwrap(EstimatingConnection.class).estimate(sql);
      }
    }
  }

  private static void query(Connection connection, int number) throws SQLException {
    String sql =
        "SELECT count(*) AS n"
            + number
            + " FROM account a JOIN account b ON b.id = a.balance"
            + " WHERE a.id BETWEEN ? AND ? AND b.name <> 'name'";
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setInt(1, number);
      statement.setInt(2, number + 3);
      statement.executeQuery().next();
    }
  }
}
