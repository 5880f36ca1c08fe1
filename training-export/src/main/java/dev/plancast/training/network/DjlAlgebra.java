package dev.plancast.training.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.Shape;
import ai.djl.ndarray.types.SparseFormat;
import ai.djl.nn.core.Embedding;
import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.Input;
import dev.plancast.internal.feature.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

/** Computes the network for one batch in DJL. Every result belongs to the batch's scope. */
public final class DjlAlgebra implements Algebra<NDArray> {

  private static final int[] SECOND_AXIS = {1};

  private final Parameters parameters;
  private final NDManager scope;
  private final Batch batch;

  public DjlAlgebra(Parameters parameters, NDManager scope, Batch batch) {
    this.parameters = parameters;
    this.scope = scope;
    this.batch = batch;
  }

  @Override
  public NDArray input(Input input) {
    Tensor tensor = batch.tensor(input);
    Shape shape = new Shape(tensor.shape());
    return input.isReal()
        ? scope.create(tensor.reals(), shape)
        : scope.create(tensor.integers(), shape);
  }

  @Override
  public NDArray weights(String name, int rows, int columns, double deviation) {
    return parameters.get(name, rows, columns, deviation);
  }

  @Override
  public NDArray affine(NDArray values, NDArray weights, NDArray addend) {
    return values.matMul(weights).add(addend);
  }

  @Override
  public NDArray add(NDArray left, NDArray right) {
    return left.add(right);
  }

  @Override
  public NDArray mul(NDArray left, NDArray right) {
    return left.mul(right);
  }

  @Override
  public NDArray scale(NDArray values, float factor) {
    return values.mul(factor);
  }

  @Override
  public NDArray shift(NDArray values, float amount) {
    return values.add(amount);
  }

  @Override
  public NDArray apply(Activation activation, NDArray values) {
    return switch (activation) {
      case RELU -> ai.djl.nn.Activation.relu(values);
      case SIGMOID -> ai.djl.nn.Activation.sigmoid(values);
      case TANH -> values.tanh();
      case EXP -> values.exp();
    };
  }

  @Override
  public NDArray beside(List<NDArray> parts) {
    return NDArrays.concat(new NDList(parts), 1);
  }

  @Override
  public List<NDArray> split(NDArray values, int... widths) {
    List<NDArray> parts = new ArrayList<>();
    int from = 0;
    for (int width : widths) {
      parts.add(values.get(new NDIndex().addAllDim().addSliceDim(from, from + width)));
      from += width;
    }
    return parts;
  }

  @Override
  public NDArray lookUp(NDArray table, NDArray numbers) {
    NDArray rows = Embedding.embedding(numbers, table, SparseFormat.DENSE).singletonOrThrow();
    rows.attach(scope);
    return rows;
  }

  @Override
  public NDArray pool(Pooling pooling, NDArray groups) {
    return switch (pooling) {
      case MEAN -> groups.mean(SECOND_AXIS);
      case MIN -> groups.min(SECOND_AXIS);
      case MAX -> groups.max(SECOND_AXIS);
    };
  }

  @Override
  public NDArray bottomUp(
      NDArray start, Input levels, Input children, NDArray inputs, BinaryOperator<NDArray> cell) {
    long[] starts = batch.tensor(levels).integers();
    NDArray references = input(children);
    NDArray states = start;
    for (int level = 0; level + 1 < starts.length; level++) {
      NDIndex nodes = new NDIndex().addSliceDim(starts[level], starts[level + 1]);
      states = states.concat(cell.apply(inputs.get(nodes), lookUp(states, references.get(nodes))));
    }
    return states;
  }

  @Override
  public NDArray after(NDArray start, NDArray all) {
    return all.get(new NDIndex().addSliceDim(start.size(0), all.size(0)));
  }
}
