package dev.plancast.internal.feature;

/** One input's values, row by row. Of the two arrays, the one of the wrong type is empty. */
public record Tensor(float[] reals, long[] integers, long[] shape) {

  static Tensor of(float[] values, int columns) {
    return new Tensor(values, new long[0], new long[] {values.length / columns, columns});
  }

  static Tensor of(long[] values, int columns) {
    return new Tensor(new float[0], values, new long[] {values.length / columns, columns});
  }

  static Tensor of(long[] values) {
    return new Tensor(new float[0], values, new long[] {values.length});
  }
}
