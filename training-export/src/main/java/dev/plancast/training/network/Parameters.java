package dev.plancast.training.network;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.optimizer.Optimizer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;

/** A network's trainable matrices, each made when the network first asks for it. For one thread. */
public final class Parameters implements AutoCloseable {

  private final NDManager manager = Torch.newManager();
  private final Map<String, NDArray> arrays = new LinkedHashMap<>();
  private final Random random;
  private final Map<String, Matrix> start;

  /** Starts from the given matrices, and from seeded noise for the others. */
  public Parameters(long seed, Map<String, Matrix> start) {
    this.random = new Random(seed);
    this.start = start;
  }

  /** Returns a manager for the tensors of one batch. */
  public NDManager newScope() {
    return manager.newSubManager();
  }

  /** Moves every matrix along its gradient, and clears the gradients. */
  public void update(Optimizer optimizer) {
    arrays.forEach(
        (name, array) -> {
          try (NDArray gradient = array.getGradient()) {
            optimizer.update(name, array, gradient);
          }
        });
  }

  public Map<String, Matrix> copy() {
    Map<String, Matrix> copy = new LinkedHashMap<>();
    arrays.forEach(
        (name, array) ->
            copy.put(
                name, new Matrix((int) array.size(0), (int) array.size(1), array.toFloatArray())));
    return copy;
  }

  @Override
  public void close() {
    manager.close();
  }

  /**
   * Returns the matrix of this name, which starts as noise of this deviation unless it was given.
   */
  public NDArray get(String name, int rows, int columns, double deviation) {
    return arrays.computeIfAbsent(
        name,
        unused -> {
          Matrix given = start.get(name);
          float[] values =
              given == null
                  ? noise(rows * columns, deviation)
                  : given
                      .resized(rows, columns, EmbeddingLayer.NAME_TABLES.contains(name))
                      .values();
          NDArray array = manager.create(values, new Shape(rows, columns));
          array.setRequiresGradient(true);
          return array;
        });
  }

  private float[] noise(int size, double deviation) {
    float[] values = new float[size];
    for (int i = 0; i < size; i++) {
      values[i] = (float) (random.nextGaussian() * deviation);
    }
    return values;
  }
}
