package dev.plancast.training.network;

import dev.plancast.internal.feature.Input;
import dev.plancast.internal.feature.Layout;
import java.util.List;

/**
 * The parts of the nodes' vectors, in the order of their {@link Layout}.
 *
 * @param description the operation and the figures
 */
record NodeParts<T>(T description, T bitmap) {

  static <T> NodeParts<T> of(Algebra<T> algebra, Layout layout) {
    T nodes = algebra.input(Input.NODES);
    if (layout.bitmap().width() == 0) {
      return new NodeParts<>(nodes, nodes);
    }
    List<T> parts = algebra.split(nodes, layout.figures().to(), layout.bitmap().width());
    return new NodeParts<>(parts.get(0), parts.get(1));
  }
}
