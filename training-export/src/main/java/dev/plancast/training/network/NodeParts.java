package dev.plancast.training.network;

import dev.plancast.internal.feature.Input;
import dev.plancast.internal.feature.Layout;
import java.util.List;

/**
 * The parts of the nodes' vectors, in the order of their {@link Layout}.
 *
 * @param description the operation and the figures
 * @param anchor the log of the rows that the network corrects
 * @param correctable 1 where it may, and otherwise 0
 */
record NodeParts<T>(T description, T bitmap, T work, T anchor, T correctable) {

  static <T> NodeParts<T> of(Algebra<T> algebra, Layout layout) {
    List<T> parts =
        algebra.split(
            algebra.input(Input.NODES),
            layout.figures().to(),
            layout.bitmap().width(),
            layout.work().width(),
            1,
            1);
    return new NodeParts<>(parts.get(0), parts.get(1), parts.get(2), parts.get(3), parts.get(4));
  }
}
