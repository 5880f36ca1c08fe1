package dev.plancast.internal.feature;

import dev.plancast.internal.feature.EncodedPredicate.Atom;
import dev.plancast.internal.feature.EncodedPredicate.Junction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The predicates of a batch's nodes as the graph's inputs: atoms first, then junctions by level.
 */
final class PredicateBatch {

  private final List<EncodedNode> nodes;
  private final int atomWidth;
  private final List<Atom> atoms = new ArrayList<>();
  private final List<Junction> junctions = new ArrayList<>();
  private final IdentityHashMap<EncodedPredicate, Integer> references = new IdentityHashMap<>();

  PredicateBatch(List<EncodedNode> nodes, int atomWidth) {
    this.nodes = nodes;
    this.atomWidth = atomWidth;
    atoms.add(new Atom(new float[atomWidth], new long[Layout.ATOM_COLUMNS]));
    nodes.forEach(node -> collect(node.predicate));
    junctions.sort(Comparator.comparingInt(Junction::height));
    atoms.forEach(atom -> references.put(atom, references.size()));
    junctions.forEach(junction -> references.put(junction, references.size()));
  }

  void addTo(Map<Input, Tensor> tensors) {
    float[] values = new float[atoms.size() * atomWidth];
    long[] columns = new long[atoms.size() * Layout.ATOM_COLUMNS];
    for (int i = 0; i < atoms.size(); i++) {
      System.arraycopy(atoms.get(i).values(), 0, values, i * atomWidth, atomWidth);
      System.arraycopy(
          atoms.get(i).columns(), 0, columns, i * Layout.ATOM_COLUMNS, Layout.ATOM_COLUMNS);
    }
    tensors.put(Input.ATOMS, Tensor.of(values, atomWidth));
    tensors.put(Input.ATOM_COLUMNS, Tensor.of(columns, Layout.ATOM_COLUMNS));

    // One spare row, which no level covers, keeps these tensors from being empty.
    float[] kinds = new float[2 * junctions.size() + 2];
    long[] sides = new long[kinds.length];
    for (int i = 0; i < junctions.size(); i++) {
      Junction junction = junctions.get(i);
      kinds[2 * i + (junction.and() ? 0 : 1)] = 1;
      sides[2 * i] = reference(junction.left());
      sides[2 * i + 1] = reference(junction.right());
    }
    tensors.put(Input.JUNCTIONS, Tensor.of(kinds, 2));
    tensors.put(Input.JUNCTION_SIDES, Tensor.of(sides, 2));
    int[] levels = junctions.stream().mapToInt(junction -> junction.height() - 1).toArray();
    tensors.put(Input.JUNCTION_LEVELS, Tensor.of(Batch.starts(levels)));
    tensors.put(
        Input.PREDICATES,
        Tensor.of(nodes.stream().mapToLong(node -> reference(node.predicate)).toArray()));
  }

  private void collect(@Nullable EncodedPredicate predicate) {
    if (predicate instanceof Junction junction) {
      junctions.add(junction);
      collect(junction.left());
      collect(junction.right());
    } else if (predicate instanceof Atom atom) {
      atoms.add(atom);
    }
  }

  private int reference(@Nullable EncodedPredicate predicate) {
    return references.getOrDefault(predicate, 0);
  }
}
