package dev.plancast.training.network;

import dev.plancast.internal.feature.Input;
import dev.plancast.internal.feature.Layout;
import dev.plancast.training.network.Algebra.Activation;
import dev.plancast.training.network.Algebra.Pooling;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Condenses a node's operation, figures, metadata, sample bitmap and predicate into one vector. */
final class EmbeddingLayer<T> {

  private static final String NODE_NAMES = "metadata.names";
  private static final String ATOM_NAMES = "atom.columns";

  /** The matrices that have a row for each name of the vocabulary. */
  static final Set<String> NAME_TABLES = Set.of(NODE_NAMES, ATOM_NAMES);

  private final Algebra<T> algebra;
  private final Network network;
  private final int part;

  EmbeddingLayer(Algebra<T> algebra, Network network) {
    this.algebra = algebra;
    this.network = network;
    this.part = network.architecture().embedded();
  }

  int width() {
    return (network.layout().bitmap().width() > 0 ? 5 : 4) * part;
  }

  T embed(NodeParts<T> nodes) {
    Layout layout = network.layout();
    List<T> parts = new ArrayList<>();
    // What a figure means depends on the operation, so the two share a layer.
    parts.add(algebra.relu("operation", nodes.description(), layout.figures().to(), 2 * part));
    parts.add(algebra.apply(Activation.RELU, names(NODE_NAMES, Input.METADATA)));
    if (layout.bitmap().width() > 0) {
      parts.add(algebra.relu("bitmap", nodes.bitmap(), layout.bitmap().width(), part));
    }
    parts.add(algebra.lookUp(predicates(), algebra.input(Input.PREDICATES)));
    return algebra.beside(parts);
  }

  /** A lookup and a mean do the work of a dense layer on a sparse vector of names. */
  private T names(String name, Input input) {
    T table = algebra.weights(name, network.names(), part, 0.1);
    return algebra.pool(Pooling.MEAN, algebra.lookUp(table, algebra.input(input)));
  }

  /** Returns a vector for each atom, and below those one for each junction. */
  private T predicates() {
    T values =
        algebra.dense("atom", algebra.input(Input.ATOMS), network.layout().atomWidth(), part, 1);
    T atoms = algebra.add(values, names(ATOM_NAMES, Input.ATOM_COLUMNS));
    T kinds = algebra.input(Input.JUNCTIONS);
    if (network.architecture().predicates() == Architecture.Predicates.POOL) {
      return algebra.bottomUp(
          atoms, Input.JUNCTION_LEVELS, Input.JUNCTION_SIDES, kinds, this::minOrMax);
    }
    LstmCell<T> cell = new LstmCell<>(algebra, "predicate", part);
    T leaves = cell.leaf(cell.gates("predicate.atom", atoms, part));
    T gates = cell.gates("predicate.junction", kinds, 2);
    return cell.representation(
        algebra.bottomUp(leaves, Input.JUNCTION_LEVELS, Input.JUNCTION_SIDES, gates, cell::step));
  }

  /** An AND keeps at most the fewer rows of its sides, and an OR at least the more. */
  private T minOrMax(T kinds, T sides) {
    List<T> kind = algebra.split(kinds, 1, 1);
    T and = algebra.mul(kind.get(0), algebra.pool(Pooling.MIN, sides));
    T or = algebra.mul(kind.get(1), algebra.pool(Pooling.MAX, sides));
    return algebra.add(and, or);
  }
}
