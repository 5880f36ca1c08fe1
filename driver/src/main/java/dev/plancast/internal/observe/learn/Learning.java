package dev.plancast.internal.observe.learn;

import dev.plancast.EstimateListener;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.Corrector;
import dev.plancast.internal.estimate.PlannedQuery;
import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.observe.Observer;
import dev.plancast.internal.session.CancelledException;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.tables.Tables;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Connects a connection's statements to the {@link Learner} and the {@link DriftWatch} that its
 * database has for its model. Threads may share one.
 */
public final class Learning implements Observer {

  private final Database database;
  private final Model model;
  private final List<EstimateListener> driftListeners;
  private volatile @Nullable ForVersion latest;

  public Learning(Database database, Model model, List<EstimateListener> driftListeners) {
    this.database = database;
    this.model = model;
    this.driftListeners = driftListeners;
  }

  public Corrector corrector() {
    return new SessionCorrector(this, 0, false, System.nanoTime());
  }

  /**
   * Returns after how long to look whether a request is waiting, or 0. That is worth a second
   * connection only if an earlier run came near a limit, and this one could have the statement
   * refused.
   */
  public double lookAfterMillis(Request request, long settings, double limitMillis) {
    double earlier = learner().unconfirmedMillis(request, settings);
    return earlier >= limitMillis / 2 ? earlier / 2 : 0;
  }

  /** Takes note of the tables of a new plan, which may have drifted. */
  public void sawTables(Tables tables) {
    current().drift.sawTables(tables, driftListeners);
  }

  @Override
  public void onVerdict(Database same, JudgedRequest execution) {
    PlanScope scope = execution.scope();
    if (scope != null
        && execution.verdict() == Verdict.REJECTED
        && execution.ruling().state().equals(Ruling.OVER_LIMIT)) {
      long now = System.nanoTime();
      for (PlannedQuery part : execution.forecast().parts()) {
        PlanEstimate figures = part.scored().figuresIfScored();
        if (figures != null) {
          learner()
              .refused(part.query(), part.scored().plan(), figures, scope.keys().values(), now);
        }
      }
    }
  }

  @Override
  public void onOutcome(Database same, JudgedRequest execution, MeasuredOutcome outcome) {
    ForVersion current = current();
    long now = System.nanoTime();
    PlanScope scope = execution.scope();
    // The time of a batch can't be shared out among its entries.
    if (scope != null
        && current.learner.wants(execution, scope.keys().values(), outcome, now)
        && !execution.request().isBatch()
        && outcome.ranOrTimedOut()) {
      learn(current, execution, scope.keys().values(), outcome, now);
    }
  }

  private void learn(
      ForVersion current,
      JudgedRequest execution,
      long settings,
      MeasuredOutcome outcome,
      long now) {
    Request request = execution.request();
    List<PlannedQuery> parts = execution.forecast().parts();

    ScoredPlan scored =
        parts.isEmpty() || !StatementKey.isSingleQuery(request) ? null : parts.get(0).scored();
    PlanEstimate figures = scored == null ? null : scored.figuresIfScored();
    CancelledException cancelled = outcome.failure().map(CancelledException::in).orElse(null);
    if (cancelled != null) {
      current.learner.learn(request, settings, cancelled, outcome, now);
    } else if (scored != null && figures != null) {
      double millis = current.learner.learn(request, settings, scored, figures, outcome, now);
      current.drift.sawTime(figures.millis(), millis);
    } else {
      current.learner.learn(request, settings, outcome, now);
    }
  }

  Learner learner() {
    return current().learner;
  }

  /** What was learned about one version of a model says nothing of the next. */
  private ForVersion current() {
    ForVersion known = latest;
    if (known == null || !known.version.equals(model.version())) {
      known = find();
      latest = known;
    }
    return known;
  }

  private ForVersion find() {
    Map<Model, ForVersion> all =
        database.owned(ByModel.class, () -> new ByModel(new ConcurrentHashMap<>())).all;
    ForVersion known = all.get(model);
    if (known != null && known.version.equals(model.version())) {
      return known;
    }
    all.keySet().removeIf(Model::isUnloaded);
    return all.compute(
        model,
        (same, old) -> {
          // Asked under the lock, so that a slow thread can't bring an earlier version back.
          Object version = model.version();
          return old != null && old.version.equals(version)
              ? old
              : new ForVersion(
                  version,
                  new Learner(System.nanoTime()),
                  new DriftWatch(database, model, version));
        });
  }

  private record ForVersion(Object version, Learner learner, DriftWatch drift) {}

  private record ByModel(Map<Model, ForVersion> all) {}
}
