package dev.plancast.benchmarks.learning;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.PlancastDataSource;
import dev.plancast.benchmarks.data.ScratchServer;
import dev.plancast.training.evaluate.QErrors;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** What learning and {@code plancast.cancelMillis} add to the cheapest statement that there is. */
final class LookupCost {

  private static final int KEYS = 10_000;
  private static final int WARM_UP_ROUNDS = 300;
  private static final int ROUNDS = 600;
  private static final int LOOKUPS_PER_ROUND = 50;

  /**
   * Each takes its turn on one server session, as two sessions can differ by more than this adds.
   */
  private static final List<String> VARIANTS =
      List.of("learn=false", "learn=true", "cancelMillis=5000");

  private LookupCost() {}

  static void print() throws IOException, SQLException {
    try (ScratchServer server = new ScratchServer(Map.of());
        Connection plain = DriverManager.getConnection(server.url("postgres"))) {
      server.execute(
          "postgres",
          "CREATE TABLE item (id int PRIMARY KEY, price int)",
          "INSERT INTO item SELECT i, i FROM generate_series(0, " + KEYS + ") i",
          "VACUUM ANALYZE item");
      List<Connection> connections = new ArrayList<>(List.of(plain));
      for (String variant : VARIANTS) {
        PlancastDataSource source = new PlancastDataSource();
        source.setOption("rejectMillis", "1000");
        source.setOption(
            variant.substring(0, variant.indexOf('=')),
            variant.substring(variant.indexOf('=') + 1));
        connections.add(source.wrap(plain));
      }
      double[] medians = medians(connections);
      header("A key lookup with rejectMillis=1000, over pgjdbc's time", "Option", "Ratio");
      for (int i = 0; i < VARIANTS.size(); i++) {
        row("`" + VARIANTS.get(i) + "`", number(medians[i + 1] / medians[0]));
      }
    }
  }

  private static double[] medians(List<Connection> connections) throws SQLException {
    Random random = new Random(1);
    double[][] nanos = new double[connections.size()][ROUNDS];
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (int i = 0; i < nanos.length; i++) {
        long start = System.nanoTime();
        for (int lookup = 0; lookup < LOOKUPS_PER_ROUND; lookup++) {
          new BoundQuery("SELECT price FROM item WHERE id = ?", List.of(random.nextInt(KEYS)))
              .run(connections.get(i));
        }
        nanos[i][Math.max(0, round)] = (double) (System.nanoTime() - start);
      }
    }
    return Arrays.stream(nanos).mapToDouble(times -> QErrors.of(times).median()).toArray();
  }
}
