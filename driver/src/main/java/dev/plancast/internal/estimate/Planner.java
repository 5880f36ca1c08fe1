package dev.plancast.internal.estimate;

import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.request.Shape;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.sql.Lookup;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds a plan: in memory where that is safe, or else on the server. For one thread at a time. */
final class Planner {

  private final Session session;
  private final Database database;
  private final Model model;
  private final Explainer explainer;
  private final long maxAge;
  private @Nullable Memory latest;

  Planner(Session session, Model model, double rememberSeconds) {
    this.session = session;
    this.database = session.state().database();
    this.model = model;
    this.explainer = new Explainer(session.probe(), model);
    this.maxAge = (long) (rememberSeconds * 1e9);
  }

  Planning plan(Query query, Deadline deadline) throws SQLException, NotEstimableException {
    if (maxAge == 0) {
      return planAfresh(query, deadline);
    }
    Memory memory = memory(deadline);
    long dataEpoch = database.dataEpoch();
    Planning planning = memory.recall(query, dataEpoch);
    if (planning == null) {
      Explainer.Explained explained = explainer.explain(query, deadline);
      boolean forAnyValues = holdsForAnyValues(query, explained.plan(), memory, deadline);
      planning = new Planning(explained, model, forAnyValues ? Shape.of(query) : null);
      memory.keep(query, dataEpoch, planning, explained);
    }
    return planning;
  }

  Planning planAfresh(Query query, Deadline deadline) throws SQLException, NotEstimableException {
    model.version();
    return new Planning(explainer.explain(query, deadline), model, null);
  }

  @Nullable Planning recall(Query query, Deadline deadline) throws SQLException {
    return maxAge == 0 ? null : memory(deadline).recall(query, database.dataEpoch());
  }

  /** Plans a batch's statements in one round trip, or returns nothing if any has no plan. */
  List<Planning> planTogether(List<Query> queries, Deadline deadline) throws SQLException {
    try {
      return explainer.explainAll(queries, deadline).stream()
          .map(explained -> new Planning(explained, model, null))
          .toList();
    } catch (NotEstimableException e) {
      return List.of();
    }
  }

  private Memory memory(Deadline deadline) throws SQLException {
    String key = session.key(deadline);
    Object schemaEpoch = database.schemaEpoch();
    Object version = model.version();
    if (latest == null || !latest.isFor(schemaEpoch, key, version)) {
      latest = new Memory(database, schemaEpoch, key, version, maxAge);
    }
    return latest;
  }

  private boolean holdsForAnyValues(Query query, Plan plan, Memory memory, Deadline deadline)
      throws SQLException {
    Lookup lookup = query.command().lookup();
    if (lookup == null) {
      return false;
    }
    Optional<LookupProof> proof = LookupProof.begin(plan.root(), !lookup.tables().isEmpty());
    // The catalog is worth a round trip only for a statement that comes back.
    if (proof.isEmpty() || !(lookup.tables().isEmpty() || memory.meetsAgain(query))) {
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
