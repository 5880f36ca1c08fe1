package dev.plancast.internal.explain;

import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.rule.NodeRules;
import dev.plancast.internal.session.NotEstimableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A plan, which is scored when someone first needs that. Threads may share one. */
public final class ScoredPlan {

  private final Plan plan;
  private final double plannedChanges;
  private final Optional<String> unknownPart;
  private final long bytes;
  private final long explainedAt;
  private final double explainMillis;
  private final Model model;
  private volatile @Nullable Figures figures;

  ScoredPlan(Plan plan, long bytes, long explainedAt, double explainMillis, Model model) {
    this.plan = plan;
    this.unknownPart = NodeRules.unknownPart(plan);
    this.plannedChanges =
        plan.changesRows()
            ? plan.changedRowSources().stream().mapToDouble(node -> node.planned().rows()).sum()
            : 0;
    this.bytes = bytes;
    this.explainedAt = explainedAt;
    this.explainMillis = explainMillis;
    this.model = model;
  }

  /** Returns the same plan for other values, which is yet to be scored. */
  public ScoredPlan with(Plan rebound) {
    return new ScoredPlan(rebound, bytes, explainedAt, explainMillis, model);
  }

  /** Returns about how much memory the plan and its figures hold. */
  public long bytes() {
    return bytes;
  }

  /** Returns the reading of {@link System#nanoTime} at which the server was asked for the plan. */
  public long explainedAt() {
    return explainedAt;
  }

  /** Returns the fewest rows that the planner expects to change. */
  public double plannedChanges() {
    return plannedChanges;
  }

  /** Tells whether its model knows no tables, as the built-in one doesn't. */
  public boolean hasNoCatalog() {
    return model.catalog().tables().isEmpty();
  }

  /** Says why the plan can't be estimated, if it has a part that no rule knows. */
  public Optional<String> unknownPart() {
    return unknownPart;
  }

  public Plan plan() {
    return plan;
  }

  /** Returns how long the server took to give the plan, the round trip included. */
  public double explainMillis() {
    return explainMillis;
  }

  /** Returns what the model says, if someone has needed that. This never causes scoring. */
  public @Nullable Figures figuresIfScored() {
    return figures;
  }

  /** Returns what the model says, before any correction. */
  public Figures figures() throws NotEstimableException {
    Figures known = figures;
    if (known == null) {
      known = Figures.of(model.scoreAll(List.of(plan)).get(0));
      figures = known;
    }
    return known;
  }

  /** Scores together those of one model's plans that still need it. */
  public static void scoreTogether(List<ScoredPlan> all) throws NotEstimableException {
    List<ScoredPlan> unscored = new ArrayList<>();
    List<Plan> plans = new ArrayList<>();
    for (ScoredPlan each : all) {
      if (each.figures == null) {
        unscored.add(each);
        plans.add(each.plan);
      }
    }
    if (!plans.isEmpty()) {
      List<Prediction> predictions = unscored.get(0).model.scoreAll(plans);
      for (int i = 0; i < plans.size(); i++) {
        unscored.get(i).figures = Figures.of(predictions.get(i));
      }
    }
  }
}
