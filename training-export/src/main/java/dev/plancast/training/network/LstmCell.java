package dev.plancast.training.network;

import dev.plancast.training.network.Algebra.Activation;
import dev.plancast.training.network.Algebra.Pooling;
import java.util.List;

/** The paper's tree-LSTM cell. A state is the representation R, then the long memory G. */
final class LstmCell<T> {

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
    T below = algebra.pool(Pooling.MEAN, children);
    T all = algebra.add(gates, algebra.matmul(representation(below), recurrent));
    T open = open(all);
    T kept = algebra.mul(part(open, 0), part(below, 1));
    return state(open, algebra.add(kept, added(all, open)));
  }

  /** Does a step for nodes with no children. */
  T leaf(T gates) {
    T open = open(gates);
    return state(open, added(gates, open));
  }

  T representation(T states) {
    return part(states, 0);
  }

  /** Returns the gates f, k1 and k2. */
  private T open(T gates) {
    return algebra.apply(Activation.SIGMOID, algebra.columns(gates, 0, 3 * width));
  }

  private T added(T gates, T open) {
    return algebra.mul(part(open, 1), algebra.apply(Activation.TANH, part(gates, 3)));
  }

  private T state(T open, T memory) {
    T representation = algebra.mul(part(open, 2), algebra.apply(Activation.TANH, memory));
    return algebra.beside(List.of(representation, memory));
  }

  private T part(T values, int index) {
    return algebra.columns(values, index * width, (index + 1) * width);
  }
}
