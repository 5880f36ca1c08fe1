package dev.plancast.internal.estimate;

import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.session.Unanswered;
import java.sql.SQLException;
import java.util.List;

/** Gets a statement's plan from the server. For one thread at a time. */
final class Explainer {

  /** A plan, the length of its text as a measure of its memory, and the time of the round trip. */
  record Explained(Plan plan, int length, double millis) {}

  private final Probe probe;
  private final Model model;

  Explainer(Probe probe, Model model) {
    this.probe = probe;
    this.model = model;
  }

  Explained explain(Query query, Deadline deadline) throws SQLException, Unanswered {
    Explained explained = ask("EXPLAIN (FORMAT JSON) ", query, deadline);
    return model.needsSchemas(explained.plan)
        ? ask("EXPLAIN (VERBOSE, FORMAT JSON) ", query, deadline)
        : explained;
  }

  private Explained ask(String explain, Query query, Deadline deadline)
      throws SQLException, Unanswered {
    long start = System.nanoTime();
    List<String> answers =
        probe.ask(explain + query.command().text(), query.parameters(), deadline);
    double millis = (System.nanoTime() - start) / 1e6;
    String json = String.join("\n", answers);
    try {
      Plan plan = PlanParser.parse(json);
      double limit = query.limit();
      return new Explained(
          Double.isNaN(limit) ? plan : plan.withLimit(limit), json.length(), millis);
    } catch (PlanException e) {
      throw new Unanswered("the server gave no plan for it, or one past the limits of size", e);
    }
  }
}
