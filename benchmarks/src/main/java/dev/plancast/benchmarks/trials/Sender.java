package dev.plancast.benchmarks.trials;

import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.Execution;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;

/**
 * Sends a workload in rounds, each statement in the middle of a transaction that is then rolled
 * back. It runs in a JVM of its own, so that no contender gains from what another has learned.
 */
public final class Sender implements EstimateListener {

  static final int LIMIT_MILLIS = 200;
  private static final int ROUNDS = 10;

  /** A model that is too high gets this long for its refusals to heal. */
  private static final int HEALING_SECONDS = 60;

  private final Connection connection;
  private final double mostCost;
  private final long start = System.nanoTime();
  private double estimatingMillis;

  private Sender(Connection connection, double mostCost) {
    this.connection = connection;
    this.mostCost = mostCost;
  }

  /**
   * Takes a URL, a workload, a limit on the planner's cost, and a factor for the model's times.
   * Above 1, it goes on until no harmless call fails.
   */
  public static void main(String[] arguments) throws SQLException, InterruptedException {
    List<MarkedStatement> statements = MarkedStatement.in(Path.of(arguments[1]));
    double factor = Double.parseDouble(arguments[3]);
    boolean untilHealed = factor > 1;
    if (factor != 1) {
      WrongScorer.install(arguments[0], factor);
    }
    try (Connection connection = DriverManager.getConnection(arguments[0])) {
      connection.setAutoCommit(false);
      Sender sender = new Sender(connection, Double.parseDouble(arguments[2]));
      if (connection instanceof EstimatingConnection plancast) {
        plancast.addListener(sender);
        // Loading the model is no time of the database's.
        plancast.estimate("SELECT 1");
      }
      Tally all = Tally.NONE;
      boolean more = true;
      for (int round = 1; more; round++) {
        long failed = all.failed();
        for (MarkedStatement statement : statements) {
          all = all.plus(sender.send(statement, round == 1 && !untilHealed));
        }
        more =
            untilHealed
                ? all.failed() > failed && sender.seconds() < HEALING_SECONDS
                : round < ROUNDS;
        Thread.sleep(untilHealed ? LIMIT_MILLIS : 0);
      }
      System.out.println(all.toLine());
    }
  }

  @Override
  public void onEstimate(Execution execution) {
    estimatingMillis = execution.overheadMillis();
  }

  @Override
  public boolean acceptsApproximateEstimates() {
    return true;
  }

  private Tally send(MarkedStatement statement, boolean explains) throws SQLException {
    execute("SELECT 1");
    long sent = System.nanoTime();
    String failure =
        mostCost < Double.POSITIVE_INFINITY && statement.cost(connection) >= mostCost
            ? "its cost"
            : execute(statement.sql());
    double millis = (System.nanoTime() - sent) / 1e6;
    boolean overran = millis - estimatingMillis > 2 * LIMIT_MILLIS;
    long unusable = execute("SELECT 1").isEmpty() ? 0 : 1;
    connection.rollback();
    boolean wrong = statement.isHarmless() ? !failure.isEmpty() : millis > 2 * LIMIT_MILLIS;
    if (explains && (wrong || (!statement.isHarmless() && failure.isEmpty()))) {
      System.err.printf(
          Locale.ROOT,
          "%.0f ms: %s%n    %s%n",
          millis,
          statement,
          failure.isEmpty() ? "It ran." : failure);
    }
    return statement.isHarmless()
        ? new Tally(1, wrong ? 1 : 0, 0, 0, 0, 0, unusable, wrong ? seconds() : 0)
        : new Tally(0, 0, 1, overran ? 1 : 0, wrong ? 1 : 0, millis, unusable, 0);
  }

  /** Returns the error's message, or an empty one. */
  private String execute(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
      return "";
    } catch (SQLException e) {
      return String.valueOf(e.getMessage());
    }
  }

  private double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }
}
