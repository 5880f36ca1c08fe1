package dev.plancast.training.network;

import dev.plancast.training.network.Algebra.Activation;
import dev.plancast.training.network.Algebra.Pooling;
import java.util.List;

/** The paper's tree-LSTM cell. A state is the representation R, then the long memory G. */
final class LstmCell<T> {

  /** The gate f, what the gate k1 lets into the memory, and the gate k2. */
  private record Gates<T>(T forget, T added, T output) {}

  private final Algebra<T> algebra;
  private final int width;
  private final T recurrent;

  LstmCell(Algebra<T> algebra, String name, int width) {
    this.algebra = algebra;
    this.width = width;
    this.recurrent = algebra.weights(name + ".recurrent", width, 4 * width, 1 / Math.sqrt(width));
  }

  /** Returns the inputs' part of the four gates, which is worked out for all levels at once. */
  T gates(String name, T inputs, int inputWidth) {
    return algebra.dense(name, inputs, inputWidth, 4 * width, 1);
  }

  T step(T gates, T children) {
    List<T> below = algebra.split(algebra.pool(Pooling.MEAN, children), width, width);
    Gates<T> open = open(algebra.affine(below.get(0), recurrent, gates));
    return state(open, algebra.add(algebra.mul(open.forget(), below.get(1)), open.added()));
  }

  /** Does a step for nodes with no children. */
  T leaf(T gates) {
    Gates<T> open = open(gates);
    return state(open, open.added());
  }

  T representation(T states) {
    return algebra.split(states, width, width).get(0);
  }

  private Gates<T> open(T gates) {
    List<T> parts = algebra.split(gates, 3 * width, width);
    List<T> open =
        algebra.split(algebra.apply(Activation.SIGMOID, parts.get(0)), width, width, width);
    T added = algebra.mul(open.get(1), algebra.apply(Activation.TANH, parts.get(1)));
    return new Gates<>(open.get(0), added, open.get(2));
  }

  private T state(Gates<T> open, T memory) {
    T representation = algebra.mul(open.output(), algebra.apply(Activation.TANH, memory));
    return algebra.beside(List.of(representation, memory));
  }
}
