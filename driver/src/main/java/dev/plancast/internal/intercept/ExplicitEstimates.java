package dev.plancast.internal.intercept;

import dev.plancast.Estimate;
import dev.plancast.internal.estimate.Estimator;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Entry;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.statement.Script;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLNonTransientException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.postgresql.util.PSQLState;

/** Estimates that the application asks for, where having none is an error. */
final class ExplicitEstimates {

  private static final String BAD_ARGUMENT = PSQLState.INVALID_PARAMETER_VALUE.getState();

  private ExplicitEstimates() {}

  /** Returns a forecast that has an estimate for all of the text. */
  static Forecast statement(
      String sql, List<Parameter> values, Session session, Estimator estimator)
      throws SQLException {
    Script script = session.read(sql, true, true);
    if (values.isEmpty() && script.parameters() > 0) {
      // As in a plain statement, where a question mark is one of jsonb's operators.
      script = session.read(sql, false, true);
    } else if (script.parameters() != values.size()) {
      throw new SQLDataException(
          "The statement has "
              + script.parameters()
              + " placeholders, but "
              + values.size()
              + " values were given",
          BAD_ARGUMENT);
    }
    Request request = Request.of(List.of(new Entry(script, values)), 0, false);
    if (!request.hasWork()) {
      throw error(new NotEstimableException("it runs no query"));
    }
    try (Statement timer = session.connection().createStatement()) {
      if (session.hasFailed()) {
        throw new SQLException(
            "Nothing can be planned in a failed transaction: roll back",
            PSQLState.IN_FAILED_SQL_TRANSACTION.getState());
      }
      Forecast forecast = estimator.forecastAfresh(request, new Deadline(timer));
      if (forecast.estimate().isEmpty() || forecast.obstacle().isPresent()) {
        throw error(forecast.obstacle().orElseThrow());
      }
      return forecast;
    }
  }

  static List<Estimate> plans(List<String> texts, Model model) throws SQLException {
    List<Plan> plans = new ArrayList<>(texts.size());
    try {
      for (String text : texts) {
        plans.add(PlanParser.parse(text));
      }
      model.watchFile();
      return model.scoreAll(plans).stream().<Estimate>map(PlanEstimate::of).toList();
    } catch (PlanException e) {
      throw new SQLDataException(
          "Plan " + (plans.size() + 1) + " can't be read: " + e.getMessage(), BAD_ARGUMENT, e);
    } catch (NotEstimableException e) {
      throw error(e);
    }
  }

  private static SQLException error(NotEstimableException obstacle) {
    return obstacle.getCause() instanceof SQLException own
        ? own
        : new SQLNonTransientException(
            "This statement can't be estimated, because " + obstacle.getMessage(),
            Ruling.UNESTIMATED,
            obstacle.getCause());
  }
}
