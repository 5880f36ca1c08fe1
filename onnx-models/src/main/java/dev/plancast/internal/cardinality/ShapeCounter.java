package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinTree.Stop;
import dev.plancast.internal.cardinality.Shape.Member;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Counts a shape's rows and groups on the samples. Threads may share one. */
final class ShapeCounter {

  private static final int NARROW = 256;
  private static final int WIDE = 2048;

  /** With fewer hits than this, a narrow walk is done again, wide. */
  private static final int ENOUGH_HITS = 24;

  private final JoinIndexes indexes = new JoinIndexes();

  /** Counts the rows of a closed shape, or returns null if samples can't. */
  @Nullable Count rows(Shape shape) {
    if (shape.grouping() != null) {
      return shape.grouping().groups().times(shape.grouping().kept());
    }
    JoinTree tree = new JoinTree(shape, null, indexes);
    if (!tree.isCountable()) {
      return null;
    }
    Count total = new Count(1, Integer.MAX_VALUE, tree.isWhole());
    for (Stop root : tree.roots()) {
      total = product(total, rows(root));
    }
    return total.times(shape.scale() * tree.scale());
  }

  /** Counts the distinct keys among a closed shape's rows, or returns null if samples can't. */
  @Nullable Count groups(Shape shape, List<Column> keys, double rows) {
    Map<String, List<ColumnSample>> byAlias = new LinkedHashMap<>();
    for (Column key : keys) {
      Member member = shape.member(key.alias());
      ColumnSample column = member == null ? null : member.column(key.name());
      if (member == null || column == null || member.side() != 0) {
        return null;
      }
      byAlias.computeIfAbsent(key.alias(), unused -> new ArrayList<>()).add(column);
    }
    Count total = new Count(1, Integer.MAX_VALUE, byAlias.size() == 1);
    for (Map.Entry<String, List<ColumnSample>> entry : byAlias.entrySet()) {
      Stop root = new JoinTree(shape, shape.member(entry.getKey()), indexes).roots().get(0);
      total = product(total, widening(true, walk -> distinct(walk, root, entry.getValue())));
    }
    double groups = byAlias.size() == 1 ? total.rows() : occupied(total.rows(), rows);
    return new Count(Math.min(groups, rows), total.hits(), total.exact());
  }

  /** Returns how many of some equally likely groups are met by so many rows. */
  static double occupied(double groups, double rows) {
    return groups <= 0 ? 0 : -groups * Math.expm1(-rows / groups);
  }

  private static Count rows(Stop root) {
    Selection selection = root.member().selection();
    if (root.branches().isEmpty()) {
      return selection.count();
    }
    return widening(
        false,
        walk -> walk.count(selection.rows() * Walk.mean(walk.results(root, walk.start(root)))));
  }

  private static Count widening(boolean existence, Function<Walk, Count> counting) {
    Walk narrow = new Walk(existence ? 2 * NARROW : NARROW, existence);
    Count count = counting.apply(narrow);
    return count.hits() < ENOUGH_HITS && narrow.wasCut()
        ? counting.apply(new Walk(WIDE, existence))
        : count;
  }

  private static Count distinct(Walk walk, Stop root, List<ColumnSample> columns) {
    int[] rows = walk.start(root);
    double[] chances = walk.results(root, rows);
    DistinctKeys keys = new DistinctKeys(rows.length);
    for (int i = 0; i < rows.length; i++) {
      if (chances[i] > 0) {
        long key = 0;
        for (int column = 0; column < columns.size(); column++) {
          key = key * 65_599 + columns.get(column).code(rows[i]);
        }
        keys.add(key, chances[i]);
      }
    }
    return walk.count(keys.scaledUp(Math.min(1, rows.length / root.member().selection().rows())));
  }

  private static Count product(Count one, Count other) {
    return new Count(
        one.rows() * other.rows(),
        Math.min(one.hits(), other.hits()),
        one.exact() && other.exact());
  }
}
