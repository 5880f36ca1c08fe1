package dev.plancast.internal.estimate;

import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.model.Model;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.request.Query;
import dev.plancast.internal.request.Shape;
import dev.plancast.internal.session.NotEstimableException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plan, which is scored when someone first needs that. Threads may share one. */
public final class Planning {

  private final Plan plan;
  private final double askMillis;
  private final Model model;
  private final @Nullable Shape shape;
  private volatile @Nullable Score score;

  /** Takes the shape of the statements that the plan holds for, if it does for any values. */
  Planning(Explainer.Explained explained, Model model, @Nullable Shape shape) {
    this.plan = explained.plan();
    this.askMillis = explained.millis();
    this.model = model;
    this.shape = shape;
  }

  public Plan plan() {
    return plan;
  }

  /** Returns how long the server took to give the plan, the round trip included. */
  public double askMillis() {
    return askMillis;
  }

  /** Returns what the model says, if someone has needed that. This never causes scoring. */
  public @Nullable Figures figuresIfScored() {
    Score known = score;
    return known == null ? null : known.figures;
  }

  /**
   * Tells whether the plan stands for all values of the same types, and may hold others' values.
   */
  public boolean forAnyValues() {
    return shape != null;
  }

  /** Tells whether this is a plan for any values, and the statement is of its shape. */
  boolean standsFor(Query query) {
    return shape != null && shape.fits(query);
  }

  /** Returns what the model says, before any correction. */
  public Prediction prediction() throws NotEstimableException {
    return score().prediction;
  }

  Figures figures() throws NotEstimableException {
    return score().figures;
  }

  /** Scores together those of one model's plans that still need it. */
  static void scoreTogether(List<Planning> plannings) throws NotEstimableException {
    List<Planning> unscored = new ArrayList<>();
    List<Plan> plans = new ArrayList<>();
    for (Planning planning : plannings) {
      if (planning.score == null) {
        unscored.add(planning);
        plans.add(planning.plan);
      }
    }
    if (!plans.isEmpty()) {
      List<Prediction> predictions = unscored.get(0).model.scoreAll(plans);
      for (int i = 0; i < plans.size(); i++) {
        unscored.get(i).score = new Score(predictions.get(i));
      }
    }
  }

  private Score score() throws NotEstimableException {
    Score known = score;
    if (known == null) {
      known = new Score(model.scoreAll(List.of(plan)).get(0));
      score = known;
    }
    return known;
  }

  private record Score(Prediction prediction, Figures figures) {

    Score(Prediction prediction) {
      this(prediction, Figures.of(prediction));
    }
  }
}
