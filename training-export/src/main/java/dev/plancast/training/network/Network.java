package dev.plancast.training.network;

import dev.plancast.internal.feature.Layout;
import java.util.ArrayList;
import java.util.List;

/**
 * The tree-structured model of Sun and Li. Immutable.
 *
 * @param names the size of the vocabulary
 */
public record Network(Architecture architecture, Layout layout, int names, Range range) {

  /** The logs of the most rows and the longest time in the labels, which a sigmoid can reach. */
  public record Range(float logRows, float logMillis) {}

  /** Returns a row for each node: its state, and then what the estimation layer gives. */
  public <T> T apply(Algebra<T> algebra) {
    NodeParts<T> nodes = NodeParts.of(algebra, layout);
    if (architecture.output() == Architecture.Output.PRICES) {
      return algebra.beside(pricesAlone(algebra, nodes));
    }
    EmbeddingLayer<T> embedding = new EmbeddingLayer<>(algebra, this);
    T embedded = embedding.embed(nodes);
    T states =
        new RepresentationLayer<>(algebra, architecture).represent(embedded, embedding.width());
    List<T> row = new ArrayList<>(List.of(states));
    row.addAll(new EstimationLayer<>(algebra, this).estimate(states, nodes));
    return algebra.beside(row);
  }

  /** No parent reads the state here, but a row must start with one. */
  private <T> List<T> pricesAlone(Algebra<T> algebra, NodeParts<T> nodes) {
    int width = layout.figures().from();
    T operation = algebra.split(nodes.description(), width, layout.figures().width()).get(0);
    T logPrices = algebra.dense("prices", operation, width, layout.times(), 0);
    T spread = algebra.shift(algebra.dense("spread", operation, width, 1, 0), -1);
    T zeros = algebra.scale(spread, 0);
    return List.of(zeros, zeros, algebra.apply(Algebra.Activation.EXP, logPrices), spread);
  }
}
