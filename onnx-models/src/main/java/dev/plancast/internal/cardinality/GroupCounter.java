package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinTree.Edge;
import dev.plancast.internal.cardinality.JoinTree.Node;
import dev.plancast.internal.cardinality.LogicalPlan.Member;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Counts the distinct keys among the rows of a join, on the samples. For one thread. */
public final class GroupCounter {
  /** The rows that a walk follows at first, and again if that may have missed many groups. */
  private static final int NARROW = 512;

  private static final int WIDE = 8192;

  /** A narrow walk that ends with fewer rows than this may have missed groups. */
  private static final double FEW_JOINED_ROWS = 64;

  /** With more than this share of its rows alone in their group, a narrow walk misses groups. */
  private static final double MANY_ALONE = 0.03;

  /** Fewer sampled rows than this say less about groups than the planner does. */
  private static final int FEWEST_ROWS = 3;

  private final LogicalPlan shape;
  private final JoinIndexes indexes;

  /** The keys' values, by the alias of their table. */
  private final Map<String, List<ColumnSample>> keys = new LinkedHashMap<>();

  /** The keys that are columns, and the columns that joins make equal to them. */
  private final Set<Column> columns;

  private GroupCounter(LogicalPlan shape, List<Expression> expressions, JoinIndexes indexes) {
    this.shape = shape;
    this.indexes = indexes;
    this.columns = shape.equalTo(shape.columns(expressions));
  }

  /** Counts the groups among a closed shape's rows, if samples can. */
  static Optional<Count> count(
      LogicalPlan shape,
      List<Expression> keys,
      Count rows,
      JoinIndexes indexes,
      @Nullable ZoneId zone) {
    GroupCounter counter = new GroupCounter(shape, keys, indexes);
    for (Expression key : keys) {
      Member member = shape.owner(Leaves.of(key), "");
      ColumnSample values =
          member == null ? null : member.selection().sample().computed(key, zone).orElse(null);
      if (member == null || values == null || member.side() != 0) {
        return Optional.empty();
      }
      counter.keys.computeIfAbsent(member.alias(), unused -> new ArrayList<>()).add(values);
    }
    return rows.rows() == 0 ? Optional.of(rows) : counter.count(rows.rows());
  }

  /** Returns how many of some equally likely groups are met by so many rows. */
  public static double occupied(double groups, double rows) {
    return groups <= 0 ? 0 : -groups * Math.expm1(-rows / groups);
  }

  private Optional<Count> count(double rows) {
    // With whole tables, starting at the keys' own table needs no estimate of unseen keys.
    boolean whole =
        shape.members().stream().allMatch(member -> member.selection().sample().complete());
    Member start = whole && keys.size() == 1 ? shape.member(keys.keySet().iterator().next()) : null;
    Count total = new Count(1, Integer.MAX_VALUE, true);
    int factors = 0;
    for (Node root : new JoinTree(shape, start, indexes).roots()) {
      if (hasKeys(root)) {
        Count groups = distinct(root, NARROW);
        if (!groups.exact() && groups.hits() < FEWEST_ROWS && groups.rows() == 0) {
          return Optional.empty();
        }
        total = total.times(groups);
        factors++;
      }
    }
    double groups = factors > 1 || shape.scale() < 1 ? occupied(total.rows(), rows) : total.rows();
    return Optional.of(
        new Count(Math.min(groups, rows), total.hits(), total.exact() && factors == 1));
  }

  private Count distinct(Node root, int width) {
    JoinWalk walk = new JoinWalk(width, true);
    MatchingRows selection = root.member().selection();
    MatchingRows.Picked picked = walk.start(root);
    JoinedRows joined = join(walk, root, picked.rows());
    // Grouped by its own key or its parent's, a sampled row holds a whole group, of that row's
    // weight.
    JoinIndex siblings = siblings(root.member());
    boolean nested = siblings != null || selection.sample().table().isUnique(keysOf(root.member()));
    DistinctKeys distinct = new DistinctKeys(joined.size);
    double seen = 0;
    double all = 0;
    for (int i = 0; i < joined.size; i++) {
      int origin = joined.origins[i];
      double weight = selection.rows() * picked.shares()[origin];
      double ofGroup =
          !nested
              ? 1
              : siblings == null
                  ? weight
                  : weight / sameKeys(root.member(), siblings, picked.rows()[origin]);
      distinct.add(
          nested ? KeyHashes.mix(joined.keys[i]) + origin : joined.keys[i],
          joined.chances[i],
          ofGroup);
      seen += joined.chances[i];
      all += joined.chances[i] * joined.weights[i] * (nested ? 1 : weight);
    }
    double groups =
        seen > all * (1 + 1e-9)
            ? occupied(distinct.scaledUp(1), all)
            : distinct.scaledUp(all == 0 ? 1 : Math.min(1, seen / all));
    Count count = walk.counted(groups);
    boolean unsure = seen < FEW_JOINED_ROWS || (!nested && distinct.aloneShare() > MANY_ALONE);
    return width == NARROW && unsure && walk.wasCut() ? distinct(root, WIDE) : count;
  }

  /** Joins some rows to the tables below them that have keys. The others only filter. */
  private JoinedRows join(JoinWalk walk, Node node, int[] rows) {
    List<Edge> filtering = new ArrayList<>(node.edges());
    filtering.removeIf(edge -> hasKeys(edge.to()));
    double[] chances = walk.results(filtering, rows);
    JoinedRows joined = new JoinedRows(rows.length);
    for (int i = 0; i < rows.length; i++) {
      if (chances[i] > 0) {
        joined.add(i, key(node.member(), rows[i]), 1, Math.min(1, chances[i]));
      }
    }
    for (Edge edge : node.edges()) {
      if (hasKeys(edge.to())) {
        joined = extend(walk, joined, rows, edge);
      }
    }
    return joined;
  }

  private JoinedRows extend(JoinWalk walk, JoinedRows joined, int[] rows, Edge edge) {
    int[] from = new int[joined.size];
    Arrays.setAll(from, i -> rows[joined.origins[i]]);
    Partners partners =
        walk.partners(edge, edge.index().lookUp(from), Arrays.copyOf(joined.chances, joined.size));
    JoinedRows below = join(walk, edge.to(), partners.rows);
    JoinedRows extended = new JoinedRows(below.size);
    int owner = 0;
    for (int i = 0; i < below.size; i++) {
      int partner = below.origins[i];
      while (partners.start[owner + 1] <= partner) {
        owner++;
      }
      extended.add(
          joined.origins[owner],
          KeyHashes.mix(joined.keys[owner]) + below.keys[i],
          joined.weights[owner] * below.weights[i] * (1 + partners.standsFor[partner]),
          joined.chances[owner] * below.chances[i]);
    }
    return extended;
  }

  private long key(Member member, int row) {
    long key = 1;
    for (ColumnSample column : keys.getOrDefault(member.alias(), List.of())) {
      key = KeyHashes.mix(key) + column.code(row);
    }
    return key;
  }

  private boolean hasKeys(Node node) {
    return keys.containsKey(node.member().alias())
        || node.edges().stream().anyMatch(edge -> hasKeys(edge.to()));
  }

  private List<String> keysOf(Member member) {
    return columns.stream()
        .filter(it -> it.alias().equals(member.alias()))
        .map(Column::name)
        .toList();
  }

  /** Returns the join of a table's rows to those of the same parent, if that parent is a key. */
  private @Nullable JoinIndex siblings(Member member) {
    TableSample sample = member.selection().sample();
    return indexes
        .snapshot()
        .parentKey(sample.table().name())
        .filter(join -> keysOf(member).containsAll(join.leftColumns()))
        .flatMap(join -> KeyGroups.Key.of(sample, join.leftColumns()))
        .map(key -> indexes.get(key, key))
        .orElse(null);
  }

  /** Returns for how many passing rows of one parent, with a row's own keys, the row stands. */
  private double sameKeys(Member member, JoinIndex siblings, int row) {
    long key = key(member, row);
    double same = 0;
    for (int at = siblings.start(row), end = at + siblings.sampled(row); at < end; at++) {
      int sibling = siblings.partner(at);
      same += member.selection().passes(sibling) && key(member, sibling) == key ? 1 : 0;
    }
    return Math.max(1, same)
        * (siblings.hasAll(row) ? 1 : member.selection().sample().weights().of(row));
  }

  /** Rows of a join, in the order of the rows that they start from. */
  private static final class JoinedRows {
    final int[] origins;
    final long[] keys;

    /** For how many rows of the join each stands, for one row of its origin. */
    final double[] weights;

    /** The chance that each passes the joins which only filter. */
    final double[] chances;

    int size;

    JoinedRows(int most) {
      origins = new int[most];
      keys = new long[most];
      weights = new double[most];
      chances = new double[most];
    }

    void add(int origin, long key, double weight, double chance) {
      origins[size] = origin;
      keys[size] = key;
      weights[size] = weight;
      chances[size++] = chance;
    }
  }
}
