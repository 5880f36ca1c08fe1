package dev.plancast.benchmarks.learning;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.benchmarks.data.Jvm;
import dev.plancast.benchmarks.data.ScratchServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Starts fresh JVMs while every core is busy. Each runs key lookups, which take far longer than
 * their plans explain, and then a harmless scan under a limit.
 */
public final class BusyClients {

  private static final int JVMS_AT_ONCE = 3;
  private static final int LOOKUPS = 24;
  private static final String SCAN = "SELECT sum(price) FROM item";
  private static final String REFUSED = "refused";

  private BusyClients() {}

  /** Plays one application, and prints the factor by which the scan's estimate has moved. */
  public static void main(String[] arguments) throws SQLException {
    String url = arguments[0].replace("jdbc:", "jdbc:plancast:") + "&plancast.rejectMillis=2000";
    try (Connection connection = DriverManager.getConnection(url)) {
      for (int i = 0; i < LOOKUPS; i++) {
        new BoundQuery("SELECT price AS p" + i + " FROM item WHERE id = ?", List.of(i))
            .run(connection);
      }
      double learned = connection.unwrap(EstimatingConnection.class).estimate(SCAN).millis();
      new BoundQuery(SCAN, List.of()).run(connection);
      try (Connection fixed = DriverManager.getConnection(url + "&plancast.learn=false")) {
        System.out.println(
            learned / fixed.unwrap(EstimatingConnection.class).estimate(SCAN).millis());
      }
    } catch (QueryRejectedException e) {
      System.out.println(REFUSED);
    }
  }

  static void print(int jvms)
      throws IOException, SQLException, InterruptedException, ExecutionException {
    int cores = Runtime.getRuntime().availableProcessors();
    ExecutorService threads = Executors.newFixedThreadPool(cores + JVMS_AT_ONCE);
    List<String> results = new ArrayList<>();
    try (ScratchServer server = new ScratchServer(Map.of())) {
      server.execute(
          "postgres",
          "CREATE TABLE item (id int PRIMARY KEY, price int)",
          "INSERT INTO item SELECT i, i % 100 FROM generate_series(1, 600000) i",
          "VACUUM ANALYZE item");
      for (int core = 0; core < cores; core++) {
        threads.execute(BusyClients::spin);
      }
      Callable<String> client = () -> startClient(server.url("postgres"));
      for (Future<String> result : threads.invokeAll(Collections.nCopies(jvms, client))) {
        results.add(result.get());
      }
    } finally {
      threads.shutdownNow();
    }
    double moved =
        results.stream()
            .filter(result -> !result.equals(REFUSED))
            .mapToDouble(Double::parseDouble)
            .map(factor -> Math.max(factor, 1 / factor))
            .max()
            .orElse(Double.NaN);
    header(
        "Fresh JVMs beside busy cores",
        "JVMs",
        "With a refusal",
        "Largest change of the scan's estimate");
    row(
        Integer.toString(jvms),
        Integer.toString(Collections.frequency(results, REFUSED)),
        number(moved) + " times");
  }

  private static String startClient(String url) throws IOException, InterruptedException {
    Process process =
        Jvm.tool("java", List.of("-cp", Jvm.CLASS_PATH, BusyClients.class.getName(), url))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String result = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("A client failed");
    }
    return result.strip();
  }

  private static void spin() {
    while (!Thread.currentThread().isInterrupted()) {
      Thread.onSpinWait();
    }
  }
}
