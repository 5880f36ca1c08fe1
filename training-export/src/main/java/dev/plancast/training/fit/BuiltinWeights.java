package dev.plancast.training.fit;

import dev.plancast.internal.feature.Features;
import dev.plancast.internal.feature.Layout;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.training.export.OnnxWeights;
import dev.plancast.training.network.Architecture;
import dev.plancast.training.network.Matrix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The built-in model's weights as the start of a training. The network then prices work as the
 * built-in model does before it has seen a label, so few labels are enough and none do no harm.
 */
final class BuiltinWeights {

  /** The layers that read a node's figures after its representation. */
  private static final List<String> HEADS = List.of("rows", "time", "spread");

  private BuiltinWeights() {}

  /** Returns the weights for a network of these settings, or none if they don't suit it. */
  static Map<String, Matrix> of(Settings settings) {
    Features features = settings.features();
    Architecture architecture = settings.architecture();
    if (!settings.is(Setting.START, "builtin")
        || !architecture.equals(Settings.defaults(0).architecture())
        || !features.planner()
        || features.samples() == Features.Samples.BITMAP) {
      return Map.of();
    }
    Map<String, Matrix> weights = new HashMap<>(OnnxWeights.read(ModelFile.builtin().graph()));
    // The built-in model sees no constant and no sample, so its weights for them mean nothing.
    int numbers = Layout.ATOM_NUMBERS.width();
    zeroRows(weights, "atom", Layout.ATOM_NUMBERS.from(), numbers, numbers);
    int counts = features.hasCounts() ? Layout.COUNTS.width() : 0;
    zeroRows(weights, "operation", Layout.COUNTS.from(), 0, counts);
    for (String head : HEADS) {
      zeroRows(weights, head, architecture.hidden() + Layout.COUNTS.from(), 0, counts);
    }
    return weights;
  }

  private static void zeroRows(
      Map<String, Matrix> weights, String name, int from, int removed, int added) {
    weights.computeIfPresent(name, (key, matrix) -> matrix.withZeroRows(from, removed, added));
  }
}
