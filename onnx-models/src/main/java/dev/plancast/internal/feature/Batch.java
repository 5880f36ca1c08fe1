package dev.plancast.internal.feature;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The nodes of many plans as the graph's inputs, so that each level takes one step. */
public final class Batch {

  /** Where a node stands among the levels, and then among the rows. */
  private static final class Place {
    final int level;
    int row;

    Place(int level) {
      this.level = level;
    }
  }

  private final Map<Input, Tensor> tensors = new EnumMap<>(Input.class);
  private final IdentityHashMap<EncodedNode, Place> places;
  private final List<EncodedNode> ordered;
  private final int stateWidth;
  private final int outputWidth;

  /**
   * Makes a batch.
   *
   * @param nodes at least one, children before their parents
   * @param known the states of the children that aren't among the nodes
   */
  public Batch(
      List<EncodedNode> nodes, Map<EncodedNode, float[]> known, Layout layout, int stateWidth) {
    this.stateWidth = stateWidth;
    this.outputWidth = stateWidth + layout.estimates();
    places = new IdentityHashMap<>(nodes.size());
    ordered = byLevel(nodes);
    describe(layout.nodeWidth());
    link(known);
    new PredicateBatch(ordered, layout.atomWidth()).addTo(tensors);
  }

  public Tensor tensor(Input input) {
    return Objects.requireNonNull(tensors.get(input));
  }

  /** Returns the nodes in the order of the output's rows. */
  public List<EncodedNode> nodes() {
    return ordered;
  }

  /** Returns a node's row in the output. */
  public int position(EncodedNode node) {
    return Objects.requireNonNull(places.get(node)).row;
  }

  /** Returns the length of a row of the output. */
  public int outputWidth() {
    return outputWidth;
  }

  private List<EncodedNode> byLevel(List<EncodedNode> nodes) {
    Place[] inOrder = new Place[nodes.size()];
    int[] sizes = new int[nodes.size()];
    for (int i = 0; i < inOrder.length; i++) {
      EncodedNode node = nodes.get(i);
      inOrder[i] = new Place(1 + Math.max(level(node.left), level(node.right)));
      places.put(node, inOrder[i]);
      sizes[inOrder[i].level]++;
    }
    Levels levels = new Levels(sizes);
    tensors.put(Input.LEVELS, levels.starts());
    EncodedNode[] sorted = new EncodedNode[inOrder.length];
    for (int i = 0; i < inOrder.length; i++) {
      inOrder[i].row = levels.take(inOrder[i].level);
      sorted[inOrder[i].row] = nodes.get(i);
    }
    return Arrays.asList(sorted);
  }

  private int level(@Nullable EncodedNode child) {
    Place place = child == null ? null : places.get(child);
    return place == null ? -1 : place.level;
  }

  private void describe(int width) {
    float[] values = new float[ordered.size() * width];
    long[] metadata = new long[ordered.size() * Layout.METADATA];
    for (int row = 0; row < ordered.size(); row++) {
      EncodedNode node = ordered.get(row);
      System.arraycopy(node.values, 0, values, row * width, width);
      System.arraycopy(node.metadata, 0, metadata, row * Layout.METADATA, Layout.METADATA);
    }
    tensors.put(Input.NODES, Tensor.of(values, width));
    tensors.put(Input.METADATA, Tensor.of(metadata, Layout.METADATA));
  }

  private void link(Map<EncodedNode, float[]> known) {
    List<float[]> recalled = new ArrayList<>();
    long[] references = new long[2 * ordered.size()];
    for (int i = 0; i < references.length; i++) {
      EncodedNode child = child(i);
      if (child != null && !places.containsKey(child)) {
        recalled.add(Objects.requireNonNull(known.get(child)));
        references[i] = recalled.size();
      }
    }
    for (int i = 0; i < references.length; i++) {
      EncodedNode child = child(i);
      if (child != null && references[i] == 0) {
        references[i] = 1L + recalled.size() + position(child);
      }
    }
    float[] states = new float[(1 + recalled.size()) * stateWidth];
    for (int i = 0; i < recalled.size(); i++) {
      System.arraycopy(recalled.get(i), 0, states, (1 + i) * stateWidth, stateWidth);
    }
    tensors.put(Input.KNOWN, Tensor.of(states, stateWidth));
    tensors.put(Input.CHILDREN, Tensor.of(references, 2));
  }

  /** Numbers the children in pairs, row by row. */
  private @Nullable EncodedNode child(int number) {
    EncodedNode parent = ordered.get(number / 2);
    return number % 2 == 0 ? parent.left : parent.right;
  }
}
