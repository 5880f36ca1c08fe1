package dev.plancast.training.network;

import dev.plancast.internal.feature.Input;
import dev.plancast.training.network.Algebra.Activation;
import dev.plancast.training.network.Algebra.Pooling;
import java.util.function.BinaryOperator;

/** Gives each sub-plan a state, from its top node's embedding and its children's states. */
final class RepresentationLayer<T> {

  private static final String NAME = "representation";

  private final Algebra<T> algebra;
  private final Architecture architecture;

  RepresentationLayer(Algebra<T> algebra, Architecture architecture) {
    this.algebra = algebra;
    this.architecture = architecture;
  }

  T represent(T embedded, int width) {
    int hidden = architecture.hidden();
    if (architecture.representation() == Architecture.Representation.LSTM) {
      LstmCell<T> cell = new LstmCell<>(algebra, NAME, hidden);
      return bottomUp(cell.gates(NAME, embedded, width), cell::step);
    }
    T recurrent = algebra.weights(NAME + ".recurrent", hidden, hidden, 0.5 / Math.sqrt(hidden));
    return bottomUp(
        algebra.dense(NAME, embedded, width, hidden, 1),
        (own, children) -> {
          T below = algebra.pool(Pooling.MEAN, children);
          return algebra.apply(Activation.RELU, algebra.affine(below, recurrent, own));
        });
  }

  private T bottomUp(T inputs, BinaryOperator<T> cell) {
    T known = algebra.input(Input.KNOWN);
    return algebra.after(
        known, algebra.bottomUp(known, Input.LEVELS, Input.CHILDREN, inputs, cell));
  }
}
