package dev.plancast.benchmarks.paper;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.baseline.Target;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.plan.Plan;
import dev.plancast.training.fit.Example;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/**
 * The paper's efficiency table: from a parsed plan to its estimate, beside PostgreSQL's planning.
 */
final class Efficiency {

  private static final int PASSES = 10;
  private static final int BATCH = 64;

  /** Scoring takes as long whatever the weights, so a short fit will do. */
  private static final int LABELS = 200;

  private Efficiency() {}

  static void print(String database, String url, Experiment experiment) throws SQLException {
    List<Measured> queries = experiment.judged().apply(1);
    List<Plan> plans = queries.stream().map(Measured::plan).toList();
    List<Example> examples = experiment.examples().stream().limit(LABELS).toList();
    double planning = planningMicros(url, queries);
    header(
        "Microseconds a query on " + database + "-test, and their ratio to planning",
        "Method",
        "One by one",
        "In batches of " + BATCH);
    row("PostgreSQL's planning", number(planning), "");
    for (Method method : List.of(Method.MSCN, Method.RULES, Method.POOL, Method.DEFAULT)) {
      try (Fitted fitted = Fitted.of(method, experiment.snapshot(), examples, 1)) {
        double batched = micros(fitted, plans, BATCH);
        row(method.label, cell(micros(fitted, plans, 1), planning), cell(batched, planning));
      }
    }
  }

  private static String cell(double micros, double planning) {
    return number(micros) + " (" + number(micros / planning) + ")";
  }

  /** Returns the mean over the plans in the fastest pass, as noise only adds time. */
  private static double micros(Fitted fitted, List<Plan> plans, int batch) {
    long fastest = Long.MAX_VALUE;
    for (int pass = 0; pass < PASSES; pass++) {
      long start = System.nanoTime();
      for (int from = 0; from < plans.size(); from += batch) {
        fitted.estimate(Target.ROWS, plans.subList(from, Math.min(plans.size(), from + batch)));
      }
      fastest = Math.min(fastest, System.nanoTime() - start);
    }
    return fastest / 1e3 / plans.size();
  }

  private static double planningMicros(String url, List<Measured> queries) throws SQLException {
    double fastest = Double.MAX_VALUE;
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (int pass = 0; pass < PASSES; pass++) {
        double millis = 0;
        for (Measured query : queries) {
          try (ResultSet plan =
              statement.executeQuery("EXPLAIN (SUMMARY, FORMAT JSON) " + query.sql())) {
            plan.next();
            millis +=
                Double.parseDouble(
                    plan.getString(1).replaceFirst("(?s).*\"Planning Time\": ([\\d.]+).*", "$1"));
          }
        }
        fastest = Math.min(fastest, millis);
      }
    }
    return fastest * 1e3 / queries.size();
  }
}
