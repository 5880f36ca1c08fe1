package dev.plancast.training.network;

import dev.plancast.internal.feature.Layout;
import dev.plancast.training.network.Algebra.Activation;
import java.util.Collections;
import java.util.List;

/** Reads rows, time and the expected error of that time from each sub-plan's representation. */
final class EstimationLayer<T> {

  /** The log of the shortest time that a sigmoid gives: a microsecond. */
  private static final float LOG_LEAST_MILLIS = -7;

  private final Algebra<T> algebra;
  private final Network network;
  private final Layout layout;
  private final int hidden;

  EstimationLayer(Algebra<T> algebra, Network network) {
    this.algebra = algebra;
    this.network = network;
    this.layout = network.layout();
    this.hidden = network.architecture().hidden();
  }

  /**
   * Returns the log of a factor on the rows, a factor on the price of each kind of work, and the
   * log of the spread. The paper's output gives the log of the rows and the time themselves.
   */
  List<T> estimate(T states, NodeParts<T> nodes) {
    int rest = network.architecture().stateWidth() - hidden;
    T representation = algebra.split(states, hidden, rest).get(0);
    if (network.architecture().output() == Architecture.Output.SIGMOID) {
      return normalized(representation);
    }
    T both = algebra.beside(List.of(representation, nodes.description()));
    int width = hidden + layout.figures().to();
    return List.of(
        head("rows", both, width, hidden, 1),
        algebra.apply(Activation.EXP, head("time", both, width, hidden, layout.times())),
        spread(both, width));
  }

  private List<T> normalized(T representation) {
    Network.Range range = network.range();
    T rows = algebra.apply(Activation.SIGMOID, head("rows", representation, hidden, hidden, 1));
    T time = algebra.apply(Activation.SIGMOID, head("time", representation, hidden, hidden, 1));
    T logMillis =
        algebra.shift(algebra.scale(time, range.logMillis() - LOG_LEAST_MILLIS), LOG_LEAST_MILLIS);
    return List.of(
        algebra.scale(rows, range.logRows()),
        algebra.beside(
            Collections.nCopies(layout.times(), algebra.apply(Activation.EXP, logMillis))),
        spread(representation, hidden));
  }

  private T spread(T inputs, int width) {
    return algebra.shift(head("spread", inputs, width, hidden / 4, 1), -1);
  }

  /** Two layers, the second starting at zero, so that an untrained head corrects nothing. */
  private T head(String name, T inputs, int width, int middle, int outputs) {
    return algebra.dense(
        name + ".out", algebra.relu(name, inputs, width, middle), middle, outputs, 0);
  }
}
