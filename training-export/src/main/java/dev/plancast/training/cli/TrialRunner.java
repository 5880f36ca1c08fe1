package dev.plancast.training.cli;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.evaluate.Trial;
import dev.plancast.training.sql.MessageSql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Asks the driver about each query, and then runs it for the truth. For one thread. */
final class TrialRunner {

  private static final int SKIPS_NAMED = 5;

  private final DriverEstimates driver;

  private final ReadOnlySession session;
  private final long timeoutMillis;
  private volatile double done;

  TrialRunner(DriverEstimates driver, ReadOnlySession session, long timeoutMillis) {
    this.driver = driver;

    this.session = session;
    this.timeoutMillis = timeoutMillis;
  }

  /** Returns the share of the work that is done. Any thread may call this. */
  double done() {
    return done;
  }

  /** Runs two whole passes, so that a slow spell of the server spoils only one run of a query. */
  List<Trial> run(List<String> statements, Consumer<String> warnings) throws SQLException {
    List<Trial> best = new ArrayList<>();
    List<String> skipped = new ArrayList<>();
    for (int i = 0; i < statements.size(); i++) {
      String sql = statements.get(i);
      attempt(sql, reason -> skipped.add("Skipped (" + reason + "): " + MessageSql.of(sql, 80)))
          .ifPresent(best::add);
      done = (i + 1.0) / statements.size() / 2;
    }
    skipped.stream().limit(SKIPS_NAMED).forEach(warnings);
    if (skipped.size() > SKIPS_NAMED) {
      warnings.accept("Skipped " + skipped.size() + " of " + statements.size() + " statements.");
    }
    for (int i = 0; i < best.size(); i++) {
      Trial first = best.get(i);
      if (first.finished()) {
        best.set(
            i,
            attempt(first.name(), reason -> {})
                .filter(second -> second.finished() && second.millis() < first.millis())
                .orElse(first));
      }
      done = (1 + (i + 1.0) / best.size()) / 2;
    }
    return best;
  }

  /** Throws only if a connection is lost. */
  private Optional<Trial> attempt(String sql, Consumer<String> failure) throws SQLException {
    try {
      return Optional.of(trial(sql));
    } catch (ReadOnlySession.Unsafe | PlanException e) {
      failure.accept(String.valueOf(e.getMessage()));
    } catch (SQLException e) {
      if (session.isLost() || driver.isLost()) {
        throw e;
      }
      failure.accept(SqlErrors.reason(e));
    }
    return Optional.empty();
  }

  private Trial trial(String sql) throws SQLException, ReadOnlySession.Unsafe {
    ReadOnlySession.Checked checked = session.check(sql);
    EstimateFigures forecast = driver.of(sql);
    Optional<Plan> executed = session.run(checked, false, timeoutMillis).map(PlanParser::parse);
    Plan plan = executed.orElse(checked.plan());
    return new Trial(
        sql,
        forecast,
        plan,
        executed.isPresent() ? OptionalDouble.empty() : OptionalDouble.of((double) timeoutMillis));
  }
}
