package dev.plancast.internal.inference;

import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.plan.Plan;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The model that ships in this jar. Each device has one for the life of the JVM, so closing it does
 * nothing. Threads may share one.
 */
final class BuiltinScorer implements Scorer {

  private static final Map<Device, Scorer> OPENED = new ConcurrentHashMap<>();

  private final Scorer model;

  private BuiltinScorer(Scorer model) {
    this.model = model;
  }

  static Scorer on(Device device) {
    return OPENED.computeIfAbsent(device, BuiltinScorer::open);
  }

  private static Scorer open(Device device) {
    return new BuiltinScorer(ModelLoader.open(ModelFile.BUILTIN_NAME, ModelFile.builtin(), device));
  }

  @Override
  public List<Prediction> scoreAll(List<Plan> plans) {
    return model.scoreAll(plans);
  }
}
