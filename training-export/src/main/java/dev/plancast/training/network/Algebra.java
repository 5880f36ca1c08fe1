package dev.plancast.training.network;

import dev.plancast.internal.feature.Input;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * The operations that the network is written in. DJL computes them for training, and the exporter
 * writes them down as an ONNX graph, so there is one network and not two. On one plan an operator
 * costs more to start than to compute, so the layers use as few as they can.
 *
 * @param <T> a tensor, which is a matrix unless said otherwise
 */
public interface Algebra<T> {

  /** A function of each element. */
  enum Activation {
    RELU,
    SIGMOID,
    TANH,
    EXP
  }

  /** A way to merge a group of vectors into one. */
  enum Pooling {
    MEAN,
    MIN,
    MAX
  }

  T input(Input input);

  /** Returns a trained matrix, which starts as noise of this standard deviation. */
  T weights(String name, int rows, int columns, double deviation);

  /** Multiplies by a matrix, and adds either one row or a row for each. */
  T affine(T values, T weights, T addend);

  /** Adds, repeating a single row or column as needed. */
  T add(T left, T right);

  /** Multiplies element by element, repeating a single row or column as needed. */
  T mul(T left, T right);

  T scale(T values, float factor);

  T shift(T values, float amount);

  T apply(Activation activation, T values);

  /** Puts matrices side by side. */
  T beside(List<T> parts);

  /** Cuts a matrix into parts side by side, whose widths add up to its own. */
  List<T> split(T values, int... widths);

  /** Replaces each number by that row of the table, which adds an axis. */
  T lookUp(T table, T numbers);

  /** Merges the second axis away. */
  T pool(Pooling pooling, T groups);

  /**
   * Climbs binary trees, one level of all of them at a time.
   *
   * @param start the states that are known at the outset
   * @param inputs a row for each node
   * @param cell makes a level's states from its inputs and its pairs of children's states
   * @return the start, and below it the state of each node
   */
  T bottomUp(T start, Input levels, Input children, T inputs, BinaryOperator<T> cell);

  /** Returns the rows that follow those of the start. */
  T after(T start, T all);

  /** Returns a fully connected layer's output, before any activation. */
  default T dense(String name, T values, int inputs, int outputs, double gain) {
    T weights = weights(name, inputs, outputs, gain / Math.sqrt(inputs));
    return affine(values, weights, weights(name + ".bias", 1, outputs, 0));
  }

  default T relu(String name, T values, int inputs, int outputs) {
    return apply(Activation.RELU, dense(name, values, inputs, outputs, Math.sqrt(2)));
  }
}
