package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinTree.Stop;
import dev.plancast.internal.cardinality.Shape.Member;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.Collection;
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

  /** A key with more rows than this on one walk is common. */
  private static final int COMMON = 4;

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
      ColumnSample column =
          member == null ? null : member.selection().sample().column(key.name()).orElse(null);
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

  /** Scales up the keys seen on a walk by the first-order jackknife of Haas and Stokes. */
  private static Count distinct(Walk walk, Stop root, List<ColumnSample> columns) {
    int[] rows = walk.start(root);
    double[] chances = walk.results(root, rows);
    Map<Long, double[]> sumAndMiss = new LinkedHashMap<>();
    for (int i = 0; i < rows.length; i++) {
      if (chances[i] > 0) {
        long key = 0;
        for (ColumnSample column : columns) {
          key = key * 65_599 + column.code(rows[i]);
        }
        double[] group = sumAndMiss.computeIfAbsent(key, unused -> new double[] {0, 1});
        group[0] += chances[i];
        group[1] *= 1 - chances[i];
      }
    }
    double fraction = Math.min(1, rows.length / root.member().selection().rows());
    return walk.count(scaleUp(sumAndMiss.values(), fraction));
  }

  /** Common keys have all been seen, and say nothing of how many rare ones haven't. */
  private static double scaleUp(Collection<double[]> sumsAndMisses, double fraction) {
    double common = 0;
    double rare = 0;
    double rareRows = 0;
    double seenOnce = 0;
    for (double[] group : sumsAndMisses) {
      double present = 1 - group[1];
      if (group[0] > COMMON) {
        common += present;
      } else {
        rare += present;
        rareRows += group[0];
        seenOnce += present * Math.max(0, 1 - (group[0] - present));
      }
    }
    return common + (rare > 0 ? rare / (1 - (1 - fraction) * Math.min(1, seenOnce / rareRows)) : 0);
  }

  private static Count product(Count one, Count other) {
    return new Count(
        one.rows() * other.rows(),
        Math.min(one.hits(), other.hits()),
        one.exact() && other.exact());
  }
}
