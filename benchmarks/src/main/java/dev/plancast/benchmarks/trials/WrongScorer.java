package dev.plancast.benchmarks.trials;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.model.Models;
import dev.plancast.internal.option.Address;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.plan.Plan;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;

/** A model that is wrong on purpose: each of its times is multiplied. Threads may share one. */
record WrongScorer(Scorer right, double factor) implements Scorer {

  /** Takes the place of the model that a URL names, for all of this JVM's connections. */
  static void install(String url, double factor) throws SQLException {
    Options options = Options.of(Address.of(url, null).options());
    Scorer right = ModelLoader.open(Path.of(options.get(Option.MODEL)), Device.CPU);
    Models.SHARED.hold(options).replace(new WrongScorer(right, factor));
  }

  @Override
  public List<Prediction> scoreAll(List<Plan> plans) {
    return right.scoreAll(plans).stream().map(this::multiplied).toList();
  }

  @Override
  public boolean needsSchemas(Plan plan) {
    return right.needsSchemas(plan);
  }

  @Override
  public Catalog catalog() {
    return right.catalog();
  }

  private Prediction multiplied(Prediction p) {
    return new Prediction(
        p.rows(),
        p.rowsProcessed(),
        factor * p.millis(),
        factor * p.millisLow(),
        factor * p.millisHigh(),
        p.spread(),
        p.basis(),
        p.plannerRows(),
        p.plannerCost(),
        p.cause(),
        p.nodes().stream()
            .map(n -> new Prediction.Node(n.node(), n.depth(), n.rows(), factor * n.millis()))
            .toList());
  }
}
