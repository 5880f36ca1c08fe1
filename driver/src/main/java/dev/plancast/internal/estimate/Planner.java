package dev.plancast.internal.estimate;

import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.Unanswered;
import dev.plancast.internal.sql.Lookup;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds a statement's plan: in memory where that is safe, or else on the server. */
final class Planner {

  private final Session session;
  private final Model model;
  private final Explainer explainer;
  private final long maxAge;

  Planner(Session session, Model model, double rememberSeconds) {
    this.session = session;
    this.model = model;
    this.explainer = new Explainer(session.probe(), model);
    this.maxAge = (long) (rememberSeconds * 1e9);
  }

  Planning plan(Query query, Deadline deadline) throws SQLException, Unanswered {
    if (maxAge == 0) {
      return planAfresh(query, deadline);
    }
    String key = session.key(deadline);
    Memory memory = new Memory(session.state().database().epoch(), key, model.version(), maxAge);
    Planning planning = memory.recall(query);
    if (planning == null) {
      Explainer.Explained explained = explainer.explain(query, deadline);
      boolean forAnyValues = holdsForAnyValues(query, explained.plan(), memory, deadline);
      planning = new Planning(explained, model, forAnyValues);
      memory.keep(query, planning, explained.length());
    }
    return planning;
  }

  Planning planAfresh(Query query, Deadline deadline) throws SQLException, Unanswered {
    model.version();
    return new Planning(explainer.explain(query, deadline), model, false);
  }

  private boolean holdsForAnyValues(Query query, Plan plan, Memory memory, Deadline deadline)
      throws SQLException {
    Lookup lookup = query.command().lookup();
    if (lookup == null) {
      return false;
    }
    Optional<LookupProof> proof = LookupProof.begin(plan.root(), !lookup.tables().isEmpty());
    if (proof.isEmpty()) {
      return false;
    }
    List<UniqueKeys> tables = new ArrayList<>();
    for (String name : lookup.tables()) {
      UniqueKeys keys = memory.recallKeys(name);
      if (keys == null) {
        keys = UniqueKeys.read(name, session.probe(), deadline);
        memory.keepKeys(name, keys);
      }
      tables.add(keys);
    }
    return proof.get().holds(tables);
  }
}
