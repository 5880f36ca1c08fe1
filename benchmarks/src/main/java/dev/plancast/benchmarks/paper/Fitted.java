package dev.plancast.benchmarks.paper;

import dev.plancast.benchmarks.baseline.Baseline;
import dev.plancast.benchmarks.baseline.MscnModel;
import dev.plancast.benchmarks.baseline.Postgres;
import dev.plancast.benchmarks.baseline.Ridge;
import dev.plancast.benchmarks.baseline.Target;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Schedule;
import dev.plancast.training.fit.Split;
import dev.plancast.training.fit.TrainedModel;
import dev.plancast.training.fit.Trainer;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A method that has seen the labels. Every kind is fitted on the same side of the same split. */
sealed interface Fitted extends AutoCloseable {

  double[] estimate(Target target, List<Plan> plans);

  /** Returns the validation loss at even steps of fitting, if there are steps. */
  List<Double> curve();

  @Override
  default void close() {}

  static Fitted of(Method method, Snapshot snapshot, List<Example> examples, long seed) {
    return switch (method) {
      case POSTGRES -> new Linear(Postgres.fit(Split.of(examples, seed).training()));
      case RIDGE -> new Linear(Ridge.fit(Split.of(examples, seed).training()));
      case MSCN, MSCN_NO_SAMPLES -> {
        Map<Target, MscnModel> models = new EnumMap<>(Target.class);
        Snapshot samples = method == Method.MSCN ? snapshot : Snapshot.EMPTY;
        for (Target target : Target.values()) {
          if (method.estimates(target)) {
            models.put(
                target, new MscnModel(samples, examples, target, seed, Schedule::untilConverged));
          }
        }
        yield new Sets(models);
      }
      default -> {
        TrainedModel model =
            Trainer.train(snapshot, examples, method.settings(seed), Instant.MAX, done -> {});
        // With no memory pool, every plan is scored in full however often it comes.
        yield new Tree(
            new ModelScorer(model.contents(), Device.CPU, 0, () -> PlannerScorer.INSTANCE),
            model.curve());
      }
    };
  }

  /** A fit by least squares. */
  record Linear(Baseline baseline) implements Fitted {

    @Override
    public double[] estimate(Target target, List<Plan> plans) {
      return plans.stream()
          .mapToDouble(target == Target.ROWS ? baseline::rows : baseline::millis)
          .toArray();
    }

    @Override
    public List<Double> curve() {
      return List.of();
    }
  }

  /** MSCN, whose curve is that of its network for rows. */
  record Sets(Map<Target, MscnModel> models) implements Fitted {

    @Override
    public double[] estimate(Target target, List<Plan> plans) {
      return Objects.requireNonNull(models.get(target)).estimate(plans);
    }

    @Override
    public List<Double> curve() {
      return Objects.requireNonNull(models.get(Target.ROWS)).curve();
    }

    @Override
    public void close() {
      models.values().forEach(MscnModel::close);
    }
  }

  /** A variant of plancast's network, run as the driver runs it. */
  record Tree(Scorer scorer, List<Double> curve) implements Fitted {

    @Override
    public double[] estimate(Target target, List<Plan> plans) {
      return scorer.scoreAll(plans).stream()
          .mapToDouble(target == Target.ROWS ? Prediction::rows : Prediction::millis)
          .toArray();
    }

    @Override
    public void close() {
      scorer.close();
    }
  }
}
