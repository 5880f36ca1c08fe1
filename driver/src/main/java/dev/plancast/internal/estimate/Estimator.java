package dev.plancast.internal.estimate;

import dev.plancast.internal.model.Model;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.request.Request;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.sql.Command;
import dev.plancast.internal.sql.Kind;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans all of a request that can safely be planned before any of it runs. For one thread. */
public final class Estimator {

  /** How much trouble an estimate is worth. */
  public enum Effort {
    /** Nothing depends on it: a long batch is judged by a sample of its entries. */
    ROUGH,
    /** Every statement counts. */
    THOROUGH,
    /** Every statement counts, and nothing is taken from memory. */
    AFRESH
  }

  private static final int BATCH_SAMPLE = 32;

  private final Session session;
  private final Model model;
  private final Corrector corrector;
  private final Planner planner;

  public Estimator(Session session, Model model, Corrector corrector, double rememberSeconds) {
    this.session = session;
    this.model = model;
    this.corrector = corrector;
    this.planner = new Planner(session, model, rememberSeconds);
  }

  /**
   * Returns the plans, and the obstacle if some work has none.
   *
   * @throws SQLException if planning met the fate that was in store for the request
   */
  public Forecast forecast(Request request, Effort effort, Deadline deadline) throws SQLException {
    List<Query> queries = request.queries();
    int stride = effort == Effort.ROUGH && !request.hasEffects() ? stride(queries.size()) : 1;
    Parts parts = new Parts(planner, effort == Effort.AFRESH, deadline);
    NotEstimableException obstacle = null;
    boolean tooEarly = session.hasFailed();
    boolean followsWork = false;
    try {
      model.requireAvailable();
      for (int i = 0; i < queries.size(); i += stride) {
        Query query = queries.get(i);
        if (query.command().kind() != Kind.FREE) {
          followsWork = true;
          String reason = reasonNotToPlan(query, tooEarly);
          if (reason == null) {
            parts.add(query, Math.min(stride, queries.size() - i));
          } else if (obstacle == null) {
            obstacle = new NotEstimableException(reason);
          }
        }
        tooEarly |= session.mustRunFirst(query.command().effect(), followsWork);
      }
      parts.flush();
    } catch (NotEstimableException e) {
      // What the server won't plan it will hardly run, and then the rest doesn't run either.
      obstacle = e;
    }
    int maxRows = session.stopsAtMaxRows() ? request.maxRows() : 0;
    boolean guarded = effort == Effort.THOROUGH;
    List<Part> planned = parts.planned();
    Corrector own = planned.isEmpty() ? corrector : corrector.within(session, deadline, guarded);
    return new Forecast(planned, obstacle, own, maxRows);
  }

  private static int stride(int statements) {
    return (statements + BATCH_SAMPLE - 1) / BATCH_SAMPLE;
  }

  private static @Nullable String reasonNotToPlan(Query query, boolean tooEarly) {
    Command command = query.command();
    if (command.kind() == Kind.OPAQUE) {
      return command.obstacle();
    } else if (tooEarly) {
      return "it follows a statement that must run before it can be planned, such as DDL or a SET";
    } else if (query.dependsOnOneShot()) {
      return "its plan depends on a stream or a LOB, which can be read only once";
    }
    return null;
  }
}
