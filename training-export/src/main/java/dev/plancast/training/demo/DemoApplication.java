package dev.plancast.training.demo;

import static dev.plancast.training.report.Display.count;
import static dev.plancast.training.report.Display.measure;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.UserError;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.evaluate.Evaluation.Measure;
import dev.plancast.training.evaluate.Evaluation.Point;
import dev.plancast.training.report.TextTable;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/** An application on HikariCP and the plancast driver, which shows its estimates and its guard. */
public final class DemoApplication {

  private static final int LIMIT_MILLIS = 1_000;
  private static final int PAGE_LIMIT_MILLIS = 20;

  private DemoApplication() {}

  /**
   * Runs the unseen queries, a statement that is slow for one value, a runaway join and a trial.
   *
   * @param cost turns PostgreSQL's cost into a time
   */
  public static void run(String url, Path model, CostFit cost, PrintWriter out)
      throws SQLException {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url.replace("jdbc:postgresql:", "jdbc:plancast:postgresql:"));
    config.addDataSourceProperty("plancast.model", model.toString());
    config.setMaximumPoolSize(2);
    try (HikariDataSource pool = new HikariDataSource(config);
        Connection application = pool.getConnection();
        Connection plain = DriverManager.getConnection(url)) {
      out.println();
      out.println("Unseen queries, through HikariCP and " + config.getJdbcUrl());
      out.println();
      compare(application, plain, cost).forEach(out::println);
      out.println();
      out.println(
          "PostgreSQL's time is its cost, fitted to the training queries. A q-error of 1 is exact.");
      out.println();
      out.println(
          "One plan, harmless for one value and slow for another, with plancast.rejectMillis="
              + PAGE_LIMIT_MILLIS
              + ":");
      for (String carrier : DemoQueries.CARRIERS) {
        String sql = DemoQueries.NEWEST_PARCELS.replace("?", carrier);
        Plan executed = fastestRun(plain, sql);
        out.println("  " + sql);
        out.println(
            "    It takes "
                + measure(executed.executionMillis().orElseThrow())
                + " ms, and PostgreSQL's cost is "
                + measure(executed.root().planned().totalCost())
                + ".");
        out.println("    " + refusal(application, sql, PAGE_LIMIT_MILLIS).orElse("Allowed."));
      }
      out.println();
      out.println("A join on the wrong column, with plancast.rejectMillis=" + LIMIT_MILLIS + ":");
      out.println("  " + DemoQueries.RUNAWAY);
      out.println(
          "    "
              + refusal(application, DemoQueries.RUNAWAY, LIMIT_MILLIS)
                  .orElseThrow(
                      () ->
                          new UserError(
                              "the model let the runaway query through: give the demo more --minutes")));
      showTrial(config.getJdbcUrl(), model, out);
    }
  }

  private static void showTrial(String url, Path model, PrintWriter out) throws SQLException {
    Properties options = new Properties();
    options.setProperty("plancast.model", model.toString());
    options.setProperty("plancast.trial", "true");
    options.setProperty("plancast.rejectMillis", String.valueOf(LIMIT_MILLIS));
    out.println();
    out.println(
        "A slow function that no plan shows, sent twice in one transaction, with plancast.trial=true too:");
    out.println("  " + DemoQueries.TRACKING);
    try (Connection application = DriverManager.getConnection(url, options);
        Statement statement = application.createStatement()) {
      application.setAutoCommit(false);
      statement.execute(DemoQueries.TRACKING_FUNCTION);
      for (int i = 0; i < 2; i++) {
        long start = System.nanoTime();
        try {
          statement.execute(DemoQueries.TRACKING);
          out.println("    It ran.");
        } catch (QueryRejectedException e) {
          out.println(
              "    After " + measure((System.nanoTime() - start) / 1e6) + " ms: " + e.getMessage());
        }
      }
      out.println(
          "  The transaction goes on, and finds "
              + count((double) rowsOf(application, "SELECT whereabouts(1)"))
              + " parcel.");
    }
  }

  private static List<String> compare(Connection application, Connection plain, CostFit cost)
      throws SQLException {
    TextTable table =
        new TextTable("lrrrlrrr")
            .row("", "Rows", "", "", "|", "Time (ms)")
            .row("", "PostgreSQL", "plancast", "true", "|", "PostgreSQL", "plancast", "true");
    List<Point> allRows = new ArrayList<>();
    List<Point> allTimes = new ArrayList<>();
    for (DemoQueries.Question question : DemoQueries.UNSEEN) {
      long returned = rowsOf(application, question.sql());
      Estimate estimate =
          application.unwrap(EstimatingConnection.class).lastEstimate().orElseThrow();
      Plan executed = fastestRun(plain, question.sql());
      Point rows =
          new Point(question.title(), (double) returned, estimate.rows(), estimate.plannerRows());
      Point time =
          new Point(
              question.title(),
              executed.executionMillis().orElseThrow(),
              estimate.millis(),
              cost.millis(executed));
      table.row(
          question.title(),
          count(rows.postgres()),
          count(rows.plancast()),
          count(rows.truth()),
          "|",
          measure(time.postgres()),
          measure(time.plancast()),
          measure(time.truth()));
      allRows.add(rows);
      allTimes.add(time);
    }
    Measure rows = new Measure("Rows", allRows);
    Measure time = new Measure("Time", allTimes);
    return table
        .row(
            "Median q-error",
            measure(rows.postgres().median()),
            measure(rows.plancast().median()),
            "",
            "|",
            measure(time.postgres().median()),
            measure(time.plancast().median()))
        .lines();
  }

  /** Runs a statement under a limit, and describes its refusal if there is one. */
  private static Optional<String> refusal(Connection application, String sql, int limitMillis)
      throws SQLException {
    application.setClientInfo("plancast.rejectMillis", String.valueOf(limitMillis));
    try (Statement statement = application.createStatement()) {
      statement.setQueryTimeout(10);
      statement.execute(sql);
    } catch (QueryRejectedException e) {
      return Optional.of(
          "Refused before it ran (SQLState " + e.getSQLState() + "): " + e.getMessage());
    }
    return Optional.empty();
  }

  private static long rowsOf(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      long rows = 0;
      while (result.next()) {
        rows++;
      }
      return rows;
    }
  }

  private static Plan fastestRun(Connection connection, String sql) throws SQLException {
    List<Plan> runs =
        List.of(executed(connection, sql), executed(connection, sql), executed(connection, sql));
    return Collections.min(
        runs, Comparator.comparingDouble(run -> run.executionMillis().orElseThrow()));
  }

  private static Plan executed(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result =
            statement.executeQuery("EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) " + sql)) {
      result.next();
      return PlanParser.parse(result.getString(1));
    }
  }
}
