package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.LogicalPlan.JoinType;
import dev.plancast.internal.cardinality.LogicalPlan.Member;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order in which a walk visits a shape's tables, each reached from one before it. */
final class JoinTree {

  /** A table, and the tables that are reached from it. */
  record Node(Member member, List<Edge> edges) {}

  /** A join to another table. */
  record Edge(JoinIndex index, JoinType joinType, Node to) {}

  private static final int NONE = -1;

  /** How much stricter a filter on a partial sample must be, to make a better root. */
  private static final double PARTIAL_ROOT = 3;

  /** A root with fewer hits than this counts as that much less strict. */
  private static final double WANTED_HITS = 300;

  /** Two samples that were taken apart share about this many times fewer pairs. */
  private static final double UNFOLLOWED_KEY = 100;

  /** Of two tables whose filters are as strict, the smaller sample comes first. */
  private static final double TIE_BREAK = 1e-6;

  /** A join within one side of an outer join outranks any number of shared columns. */
  private static final int SAME_SIDE = 100;

  private final JoinIndexes indexes;
  private final List<Member> members;
  private final EqualColumns equal;
  private final List<Node> roots = new ArrayList<>();

  // A table is known by its position among the members.
  private final List<Node> nodes = new ArrayList<>();
  private final List<Integer> waiting = new ArrayList<>();
  private final List<Integer> visited = new ArrayList<>();

  private double scale = 1;
  private boolean countable = true;

  /** Orders a closed shape, starting at the given member or else at the best one. */
  JoinTree(LogicalPlan shape, @Nullable Member start, JoinIndexes indexes) {
    this.indexes = indexes;
    this.members = shape.members();
    this.equal = new EqualColumns(shape);
    for (Member member : members) {
      waiting.add(nodes.size());
      nodes.add(new Node(member, new ArrayList<>()));
    }
    for (int root = start == null ? bestRoot() : members.indexOf(start);
        root != NONE;
        root = bestRoot()) {
      roots.add(visit(root));
      boolean grew = true;
      while (grew) {
        grew = attachNext();
      }
    }
  }

  /** Returns one root for each group of tables that equalities connect. */
  List<Node> roots() {
    return roots;
  }

  /** Returns the assumed selectivity of the equalities that close a cycle. */
  double scale() {
    return scale;
  }

  /**
   * Tells whether no cycle closes at an outer, semi or anti join, where no factor stands for it.
   */
  boolean isCountable() {
    return countable;
  }

  /** Tells whether the tree accounts for every table and every equality. */
  boolean isWhole() {
    return waiting.isEmpty() && scale == 1;
  }

  /**
   * A walk sees most when it starts at the strictest filter, above all on a whole table, and when
   * sampling followed the keys that lead on from there.
   */
  private int bestRoot() {
    int best = NONE;
    double lowest = Double.POSITIVE_INFINITY;
    for (int table : waiting) {
      MatchingRows selection = members.get(table).selection();
      double score = selection.share() * (1 + TIE_BREAK * selection.hits());
      if (!selection.whole()) {
        score *= PARTIAL_ROOT + WANTED_HITS / (selection.hits() + TIE_BREAK);
        score *= leavesByChance(table) ? UNFOLLOWED_KEY : 1;
      }
      if (side(table) == 0 && score < lowest) {
        best = table;
        lowest = score;
      }
    }
    return best;
  }

  /**
   * Tells whether a table has a join whose partners are in the sample only in the other direction.
   */
  private boolean leavesByChance(int table) {
    for (int other : waiting) {
      if (other != table && side(other) == 0 && equal.shared(table, other) > 0) {
        KeyGroups.Key own = equal.key(table, other);
        KeyGroups.Key theirs = equal.key(other, table);
        if (indexes.coverage(own, theirs) == JoinIndex.Coverage.NONE
            && indexes.coverage(theirs, own) == JoinIndex.Coverage.PARENT) {
          return true;
        }
      }
    }
    return false;
  }

  private Node visit(int table) {
    visited.add(waiting.remove(waiting.indexOf(table)));
    return nodes.get(table);
  }

  /** Takes the widest join to a waiting table, as Prim's algorithm does. */
  private boolean attachNext() {
    int from = NONE;
    int to = NONE;
    int best = 0;
    for (int next : waiting) {
      for (int parent : visited) {
        int shared = equal.shared(parent, next);
        int score = shared == 0 ? 0 : shared + (side(next) == side(parent) ? SAME_SIDE : 0);
        if (score > best && side(next) >= side(parent)) {
          from = parent;
          to = next;
          best = score;
        }
      }
    }
    if (to != NONE) {
      attach(from, to);
    }
    return to != NONE;
  }

  private void attach(int from, int to) {
    for (ColumnSample column : equal.closingCycles(to, from, visited)) {
      scale /= Math.max(1, column.distinct());
      countable &= side(to) == 0;
    }
    KeyGroups.Key fromKey = equal.key(from, to);
    KeyGroups.Key toKey = equal.key(to, from);
    for (int i = 0; i < fromKey.columns().size(); i++) {
      // Digests match only digests, and plain values only plain ones.
      countable &= fromKey.columns().get(i).form() == toKey.columns().get(i).form();
    }
    JoinIndex index = indexes.get(fromKey, toKey);
    JoinType joinType = side(from) == side(to) ? JoinType.INNER : members.get(to).joinType();
    nodes.get(from).edges().add(new Edge(index, joinType, visit(to)));
  }

  private int side(int table) {
    return members.get(table).side();
  }
}
