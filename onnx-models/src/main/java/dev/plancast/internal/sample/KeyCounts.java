package dev.plancast.internal.sample;

import dev.plancast.internal.function.SqlType;
import java.util.ArrayList;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjDoubleConsumer;

/** How many rows of a whole table hold each value that a join may look for. Immutable. */
public final class KeyCounts {

  final Dictionary keys;
  final float[] rows;
  final float otherwise;

  KeyCounts(Dictionary keys, float[] rows, float otherwise) {
    this.keys = keys;
    this.rows = rows;
    this.otherwise = otherwise;
  }

  static KeyCounts of(SqlType type, Map<String, Double> counts, double otherwise) {
    TreeMap<Object, Double> sorted = new TreeMap<>(type.orderAgainst(type));
    counts.forEach((text, count) -> sorted.merge(type.parse(text), count, Double::sum));
    float[] rows = new float[sorted.size()];
    int next = 0;
    for (double count : sorted.values()) {
      rows[next++] = (float) count;
    }
    return new KeyCounts(
        new Dictionary(type, new ArrayList<>(sorted.keySet())), rows, (float) otherwise);
  }

  /**
   * Returns the rows of a value that isn't held: the mean of the rare ones, if any are left out.
   */
  public double otherwise() {
    return otherwise;
  }

  /** Hands over each held value's text and rows. */
  public void forEach(ObjDoubleConsumer<String> action) {
    for (int i = 0; i < rows.length; i++) {
      action.accept(keys.text(i + 1), rows[i]);
    }
  }

  /** Returns how many values are held. */
  public int size() {
    return rows.length;
  }

  long heapBytes() {
    return keys.heapBytes() + 4L * rows.length;
  }
}
