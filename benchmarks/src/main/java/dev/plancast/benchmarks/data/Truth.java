package dev.plancast.benchmarks.data;

import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.label.ReadOnlySession;
import dev.plancast.training.label.Server;
import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Measures a workload. Noise only ever adds time, so a query's truth is its best of six passes. */
public final class Truth {

  private static final int PASSES = 6;
  private static final long TIMEOUT_MILLIS = 600_000;

  /** A run this long averages out its own noise, so it gets fewer passes. */
  private static final double SLOW_MILLIS = 1000;

  private static final int PASSES_IF_SLOW = 2;

  private Truth() {}

  /** Returns the workload's queries with their truth, which is measured unless it is saved. */
  public static List<Measured> of(String url, Path workload, Path saved)
      throws IOException, SQLException {
    List<String> queries = new ArrayList<>();
    WorkloadFile.read(workload, queries::add, System.err::println);
    if (!Files.exists(saved)) {
      System.err.println("Measuring " + workload.getFileName());
      Files.write(saved, fastestPlans(url, queries));
    }
    List<String> plans = Files.readAllLines(saved);
    return IntStream.range(0, queries.size())
        .mapToObj(i -> new Measured(queries.get(i), PlanParser.parse(plans.get(i))))
        .toList();
  }

  private static List<String> fastestPlans(String url, List<String> queries) throws SQLException {
    List<String> fastest = new ArrayList<>();
    try (ReadOnlySession session = new ReadOnlySession(new Server(url, Map.of()))) {
      for (String query : queries) {
        fastest.add(run(session, query));
      }
      for (int pass = 1; pass < PASSES; pass++) {
        for (int i = 0; i < queries.size(); i++) {
          if (pass < PASSES_IF_SLOW || millis(fastest.get(i)) < SLOW_MILLIS) {
            String plan = run(session, queries.get(i));
            fastest.set(i, millis(plan) < millis(fastest.get(i)) ? plan : fastest.get(i));
          }
        }
      }
    }
    return fastest;
  }

  private static String run(ReadOnlySession session, String query) throws SQLException {
    try {
      return session
          .run(session.check(query), false, TIMEOUT_MILLIS)
          .orElseThrow()
          .replaceAll("\n *", "");
    } catch (ReadOnlySession.Unsafe e) {
      throw new SQLException(query + " " + e.getMessage(), e);
    }
  }

  private static double millis(String plan) {
    return PlanParser.parse(plan).executionMillis().orElseThrow();
  }
}
