package dev.plancast.internal.feature;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The nodes of many plans as the graph's inputs, so that each level takes one step. */
public final class Batch {

  private final Map<Input, Tensor> tensors = new EnumMap<>(Input.class);
  private final IdentityHashMap<EncodedNode, Integer> positions = new IdentityHashMap<>();
  private final List<EncodedNode> ordered;

  /**
   * Makes a batch.
   *
   * @param nodes at least one, children before their parents
   * @param known the states of the children that aren't among the nodes
   */
  public Batch(
      List<EncodedNode> nodes, Map<EncodedNode, float[]> known, Layout layout, int stateWidth) {
    IdentityHashMap<EncodedNode, Integer> levels = new IdentityHashMap<>();
    for (EncodedNode node : nodes) {
      levels.put(
          node,
          1 + Math.max(levels.getOrDefault(node.left, -1), levels.getOrDefault(node.right, -1)));
    }
    ordered = new ArrayList<>(nodes);
    ordered.sort(Comparator.comparing(levels::get));
    ordered.forEach(node -> positions.put(node, positions.size()));
    tensors.put(Input.LEVELS, Tensor.of(starts(ordered.stream().mapToInt(levels::get).toArray())));

    float[] values = new float[ordered.size() * layout.nodeWidth()];
    long[] metadata = new long[ordered.size() * Layout.METADATA];
    for (int i = 0; i < ordered.size(); i++) {
      System.arraycopy(
          ordered.get(i).values, 0, values, i * layout.nodeWidth(), layout.nodeWidth());
      System.arraycopy(ordered.get(i).metadata, 0, metadata, i * Layout.METADATA, Layout.METADATA);
    }
    tensors.put(Input.NODES, Tensor.of(values, layout.nodeWidth()));
    tensors.put(Input.METADATA, Tensor.of(metadata, Layout.METADATA));
    link(known, stateWidth);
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
    return Objects.requireNonNull(positions.get(node));
  }

  /** Returns where each level starts among sorted level numbers from 0, and where the last ends. */
  static long[] starts(int[] levels) {
    long[] starts = new long[levels.length == 0 ? 1 : levels[levels.length - 1] + 2];
    for (int i = 0; i < levels.length; i++) {
      starts[levels[i] + 1] = i + 1L;
    }
    return starts;
  }

  private void link(Map<EncodedNode, float[]> known, int stateWidth) {
    List<@Nullable EncodedNode> children = new ArrayList<>();
    for (EncodedNode node : ordered) {
      children.add(node.left);
      children.add(node.right);
    }
    int recalled =
        (int)
            children.stream()
                .filter(child -> child != null && !positions.containsKey(child))
                .count();
    float[] states = new float[(1 + recalled) * stateWidth];
    long[] references = new long[children.size()];
    int next = 1;
    for (int i = 0; i < references.length; i++) {
      EncodedNode child = children.get(i);
      if (child != null && positions.containsKey(child)) {
        references[i] = 1L + recalled + position(child);
      } else if (child != null) {
        System.arraycopy(
            Objects.requireNonNull(known.get(child)), 0, states, next * stateWidth, stateWidth);
        references[i] = next++;
      }
    }
    tensors.put(Input.KNOWN, Tensor.of(states, stateWidth));
    tensors.put(Input.CHILDREN, Tensor.of(references, 2));
  }
}
