package dev.plancast.internal.feature;

import dev.plancast.internal.feature.EncodedPredicate.Atom;
import dev.plancast.internal.feature.EncodedPredicate.Junction;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The predicates of a batch's nodes as the graph's inputs: atoms first, then junctions by level.
 */
final class PredicateBatch {

  /** The first atom is a blank one, which stands for no predicate. */
  private static final int BLANK = 0;

  private final int atomWidth;
  private final int atoms;
  private final float[] values;
  private final long[] columns;
  private final Levels levels;
  private final float[] kinds;
  private final long[] sides;
  private final long[] roots;
  private int lastAtom = BLANK;

  PredicateBatch(List<EncodedNode> nodes, int atomWidth) {
    this.atomWidth = atomWidth;
    int height = 0;
    for (EncodedNode node : nodes) {
      height = Math.max(height, node.predicate == null ? 0 : node.predicate.height());
    }
    int[] junctions = new int[height];
    int counted = 1;
    for (EncodedNode node : nodes) {
      counted += count(node.predicate, junctions);
    }
    atoms = counted;
    values = new float[atoms * atomWidth];
    columns = new long[atoms * Layout.ATOM_COLUMNS];
    levels = new Levels(junctions);
    // One spare row, which no level covers, keeps these tensors from being empty.
    kinds = new float[2 * (levels.rows() + 1)];
    sides = new long[kinds.length];
    roots = new long[nodes.size()];
    for (int row = 0; row < roots.length; row++) {
      roots[row] = place(nodes.get(row).predicate);
    }
  }

  void addTo(Map<Input, Tensor> tensors) {
    tensors.put(Input.ATOMS, Tensor.of(values, atomWidth));
    tensors.put(Input.ATOM_COLUMNS, Tensor.of(columns, Layout.ATOM_COLUMNS));
    tensors.put(Input.JUNCTIONS, Tensor.of(kinds, 2));
    tensors.put(Input.JUNCTION_SIDES, Tensor.of(sides, 2));
    tensors.put(Input.JUNCTION_LEVELS, levels.starts());
    tensors.put(Input.PREDICATES, Tensor.of(roots));
  }

  /** Adds a predicate's junctions to their levels' counts, and returns how many atoms it has. */
  private static int count(@Nullable EncodedPredicate predicate, int[] junctions) {
    if (predicate instanceof Junction junction) {
      junctions[junction.height() - 1]++;
      return count(junction.left(), junctions) + count(junction.right(), junctions);
    }
    return predicate == null ? 0 : 1;
  }

  /** Writes a predicate into its rows, and returns the reference to its root. */
  private int place(@Nullable EncodedPredicate predicate) {
    if (predicate instanceof Junction junction) {
      int row = levels.take(junction.height() - 1);
      kinds[2 * row + (junction.and() ? 0 : 1)] = 1;
      sides[2 * row] = place(junction.left());
      sides[2 * row + 1] = place(junction.right());
      return atoms + row;
    }
    if (predicate instanceof Atom atom) {
      int row = ++lastAtom;
      System.arraycopy(atom.values(), 0, values, row * atomWidth, atomWidth);
      System.arraycopy(atom.columns(), 0, columns, row * Layout.ATOM_COLUMNS, Layout.ATOM_COLUMNS);
      return row;
    }
    return BLANK;
  }
}
