package dev.plancast.training.cli;

import dev.plancast.EstimatingConnection;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.evaluate.Forecast;
import dev.plancast.training.evaluate.Trial;
import dev.plancast.training.label.ReadOnlySession;
import dev.plancast.training.label.Server;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Asks the driver about each query, and then runs it for the truth. For one thread. */
final class TrialRunner {

  private static final int SKIPS_NAMED = 5;

  private final EstimatingConnection driver;

  private final ReadOnlySession session;
  private final long timeoutMillis;
  private volatile double done;

  TrialRunner(EstimatingConnection driver, ReadOnlySession session, long timeoutMillis) {
    this.driver = driver;

    this.session = session;
    this.timeoutMillis = timeoutMillis;
  }

  /** Returns the share of the work that is done. Any thread may call this. */
  double done() {
    return done;
  }

  /** Runs whole passes, so that a slow spell of the server spoils only one run of a query. */
  List<Trial> run(List<String> statements, int passes, Consumer<String> warnings)
      throws SQLException {
    List<Trial> best = new ArrayList<>();
    int skipped = 0;
    for (int i = 0; i < statements.size(); i++) {
      try {
        best.add(trial(statements.get(i)));
      } catch (SQLException | ReadOnlySession.Unsafe e) {
        if (e instanceof SQLException error && session.isLost()) {
          throw error;
        }
        if (skipped++ < SKIPS_NAMED) {
          warnings.accept(
              "Skipped #"
                  + (i + 1)
                  + ": "
                  + (e instanceof SQLException error ? Server.reason(error) : e.getMessage()));
        }
      }
      done = (i + 1.0) / statements.size() / passes;
    }
    if (skipped > 0) {
      warnings.accept("Skipped " + skipped + " of " + statements.size() + " statements.");
    }
    for (int pass = 1; pass < passes; pass++) {
      for (int i = 0; i < best.size(); i++) {
        best.set(i, again(best.get(i)));
        done = (pass + (i + 1.0) / best.size()) / passes;
      }
    }
    return best;
  }

  private Trial again(Trial earlier) throws SQLException {
    try {
      Trial later = earlier.finished() ? trial(earlier.name()) : earlier;
      return later.finished() && later.millis() < earlier.millis() ? later : earlier;
    } catch (SQLException | ReadOnlySession.Unsafe e) {
      if (e instanceof SQLException error && session.isLost()) {
        throw error;
      }
      return earlier;
    }
  }

  private Trial trial(String sql) throws SQLException, ReadOnlySession.Unsafe {
    ReadOnlySession.Checked checked = session.check(sql);
    Forecast forecast = Forecast.of(driver.estimate(sql));
    Optional<Plan> executed = session.run(checked, false, timeoutMillis).map(PlanParser::parse);
    Plan plan = executed.orElse(checked.plan());
    return new Trial(
        sql,
        forecast,
        plan,
        executed.isPresent() ? OptionalDouble.empty() : OptionalDouble.of((double) timeoutMillis));
  }
}
