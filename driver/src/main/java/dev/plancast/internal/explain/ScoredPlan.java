package dev.plancast.internal.explain;

import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.rule.NodeRules;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.tables.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A plan, which is scored when someone first needs that. Threads may share one. */
public final class ScoredPlan {
  /**
   * How a plan was come by.
   *
   * @param bytes about how much memory the plan and its figures hold
   * @param explainedAt the reading of {@link System#nanoTime} at which the server was asked
   * @param settings the key of the values of its session's settings, if the plan reads any
   */
  record Origin(
      long bytes,
      long explainedAt,
      double explainMillis,
      OptionalLong settings,
      Tables.Versions tables) {}

  /** What the server compares with the cost of a generic plan. */
  final double costWithPlanning;

  /** Whether the statement's generic plan has the same steps, once they have been compared. */
  volatile @Nullable Boolean isLikeGeneric;

  private final Plan plan;
  private final Plan withSettings;
  private final Origin origin;
  private final double plannedChanges;
  private final Optional<String> unknownPart;
  private final Model model;
  private volatile @Nullable PlanEstimate figures;

  /**
   * Takes the plan as the server gave it, and as the model gets it: with the values of settings
   * written in.
   */
  ScoredPlan(Plan plan, Plan withSettings, Origin origin, Model model) {
    this.plan = plan;
    this.unknownPart = NodeRules.unknownPart(plan);
    this.withSettings = withSettings;
    this.origin = origin;
    this.costWithPlanning = GenericPlans.customCost(plan);
    this.plannedChanges =
        plan.changesRows()
            ? plan.changedRowSources().stream().mapToDouble(node -> node.planned().rows()).sum()
            : 0;
    this.model = model;
  }

  /** Returns the same plan for other values, which is yet to be scored. */
  public ScoredPlan with(UnaryOperator<Plan> rebinding) {
    Plan rebound = rebinding.apply(plan);
    return new ScoredPlan(
        rebound, readsSettings() ? rebinding.apply(withSettings) : rebound, origin, model);
  }

  public long bytes() {
    return origin.bytes;
  }

  public long explainedAt() {
    return origin.explainedAt;
  }

  /** Returns how long the server took to give the plan, the round trip included. */
  public double explainMillis() {
    return origin.explainMillis;
  }

  /** Returns the versions of the tables that it was made for. */
  public Tables.Versions tables() {
    return origin.tables;
  }

  /** Tells whether a custom setting, such as a tenant's, may have decided it. */
  public boolean readsSettings() {
    return origin.settings.isPresent();
  }

  /** Tells whether it is for the values that the custom settings have in a scope. */
  public boolean holdsIn(PlanScope scope) {
    return origin.settings.isEmpty() || origin.settings.getAsLong() == scope.keys().values();
  }

  /** Returns the fewest rows that the planner expects to change. */
  public double plannedChanges() {
    return plannedChanges;
  }

  /** Says why the plan can't be estimated, if it has a part that no rule knows. */
  public Optional<String> unknownPart() {
    return unknownPart;
  }

  public Plan plan() {
    return plan;
  }

  /** Returns what the model says, if someone has needed that. This never causes scoring. */
  public @Nullable PlanEstimate figuresIfScored() {
    return figures;
  }

  /** Returns what the model says, before any correction. */
  public PlanEstimate figures() throws NotEstimableException {
    if (figures == null) {
      scoreTogether(List.of(this));
    }
    return Objects.requireNonNull(figures);
  }

  /** Scores together those of one model's plans that still need it. */
  public static void scoreTogether(List<ScoredPlan> all) throws NotEstimableException {
    List<ScoredPlan> unscored = new ArrayList<>();
    List<Plan> plans = new ArrayList<>();
    for (ScoredPlan each : all) {
      if (each.figures == null) {
        unscored.add(each);
        plans.add(each.withSettings);
      }
    }
    if (!plans.isEmpty()) {
      List<Prediction> predictions = unscored.get(0).model.scoreAll(plans);
      for (int i = 0; i < plans.size(); i++) {
        unscored.get(i).figures = PlanEstimate.of(predictions.get(i));
      }
    }
  }
}
