package dev.plancast.training.network;

/** A matrix of weights, row by row. */
public record Matrix(int rows, int columns, float[] values) {

  /** Returns this matrix with rows of zeros in the place of some of its rows, or between two. */
  public Matrix withZeroRows(int from, int removed, int added) {
    float[] changed = new float[(rows - removed + added) * columns];
    System.arraycopy(values, 0, changed, 0, from * columns);
    int rest = (rows - from - removed) * columns;
    System.arraycopy(values, values.length - rest, changed, changed.length - rest, rest);
    return new Matrix(rows - removed + added, columns, changed);
  }

  /**
   * Returns this matrix at another size. New inputs and outputs start at zero, so that they change
   * nothing until they are trained.
   *
   * @param likeFirst whether a new row starts as the first instead, which stands for unknown names
   */
  Matrix resized(int newRows, int newColumns, boolean likeFirst) {
    float[] changed = new float[newRows * newColumns];
    for (int row = 0; row < (likeFirst ? newRows : Math.min(rows, newRows)); row++) {
      int from = row < rows ? row * columns : 0;
      System.arraycopy(values, from, changed, row * newColumns, Math.min(columns, newColumns));
    }
    return new Matrix(newRows, newColumns, changed);
  }
}
