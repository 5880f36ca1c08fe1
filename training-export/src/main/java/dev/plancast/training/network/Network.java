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

  /** Returns a row for each node: its state, its log of rows, its time and its log of spread. */
  public <T> T apply(Algebra<T> algebra) {
    NodeParts<T> nodes = NodeParts.of(algebra, layout);
    EmbeddingLayer<T> embedding = new EmbeddingLayer<>(algebra, this);
    T embedded = embedding.embed(nodes);
    T states =
        new RepresentationLayer<>(algebra, architecture).represent(embedded, embedding.width());
    List<T> row = new ArrayList<>(List.of(states));
    row.addAll(new EstimationLayer<>(algebra, this).estimate(states, nodes));
    return algebra.beside(row);
  }
}
