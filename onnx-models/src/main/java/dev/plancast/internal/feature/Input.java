package dev.plancast.internal.feature;

import java.util.Locale;

/**
 * The graph's inputs. Trees come level by level, leaves first. A reference to a tree's node counts
 * from the start of a buffer that holds a row of zeros, then what is known already, then the
 * levels.
 */
public enum Input {
  /** A node's vector, as {@link Layout} says. */
  NODES(true, 2),
  /** The vocabulary's numbers for a node's names. */
  METADATA(false, 2),
  /** The root of a node's predicate. */
  PREDICATES(false, 1),
  /** A node's two children. */
  CHILDREN(false, 2),
  /** Where each level of nodes starts, and where the last ends. */
  LEVELS(false, 1),
  /** The row of zeros, and the states of sub-plans from the memory pool. */
  KNOWN(true, 2),
  /** An atomic predicate's vector. The first is a blank one that stands for no predicate. */
  ATOMS(true, 2),
  /** The vocabulary's numbers for an atom's columns. */
  ATOM_COLUMNS(false, 2),
  /** One-hot AND or OR. */
  JUNCTIONS(true, 2),
  /** A junction's two sides. */
  JUNCTION_SIDES(false, 2),
  /** Where each level of junctions starts, and where the last ends. */
  JUNCTION_LEVELS(false, 1);

  /** The graph's one output: for each node its state, then its {@link Layout#estimates}. */
  public static final String OUTPUT = "results";

  private final boolean real;
  private final int rank;
  private final String graphName = name().toLowerCase(Locale.ROOT);

  Input(boolean real, int rank) {
    this.real = real;
    this.rank = rank;
  }

  /** Tells whether the input holds floats, and not 64-bit integers. */
  public boolean isReal() {
    return real;
  }

  public int rank() {
    return rank;
  }

  public String graphName() {
    return graphName;
  }
}
