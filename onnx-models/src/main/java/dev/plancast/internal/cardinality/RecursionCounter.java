package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.FollowedKey;
import dev.plancast.internal.sample.TableSample;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows of a recursive query that follows a table's key to itself, up or down. A sampled
 * row's ancestors are sampled too, so both directions are counted by going up. The recursive term's
 * figures are for all rounds together. Threads may share one.
 */
public final class RecursionCounter {
  private static final int ROWS_FOLLOWED = 4096;

  /** Ends a cycle, which the query itself must end by other means. */
  private static final int DEEPEST = 64;

  private final JoinIndexes indexes;

  RecursionCounter(JoinIndexes indexes) {
    this.indexes = indexes;
  }

  /** Counts the rows of all rounds, if the recursive term is one join of that kind. */
  public @Nullable Count rows(NodeRows first, PlanNode recursiveTerm) {
    MatchingRows start = first.selection();
    if (start == null || first.evidence() == null || first.unjudged() > 0) {
      return null;
    }
    TableSample sample = start.sample();
    String joined = joinedColumn(recursiveTerm, sample.table());
    for (JoinEdge join : joinsToItself(sample.table())) {
      boolean down = join.leftColumns().equals(List.of(joined));
      KeyGroups.Key from = KeyGroups.Key.of(sample, join.leftColumns()).orElse(null);
      KeyGroups.Key to = KeyGroups.Key.of(sample, join.rightColumns()).orElse(null);
      if (from != null && to != null && (down || join.rightColumns().equals(List.of(joined)))) {
        JoinIndex parents = indexes.get(from, to);
        return down
            ? descendants(start, parents, first.rows())
            : ancestors(start, parents, first.rows());
      }
    }
    return null;
  }

  private List<JoinEdge> joinsToItself(Table table) {
    return indexes.snapshot().followedKeys().stream()
        .map(FollowedKey::join)
        .filter(join -> join.left().equals(table.name()) && join.right().equals(table.name()))
        .toList();
  }

  private static Count ancestors(MatchingRows start, JoinIndex parents, double startRows) {
    MatchingRows.Picked picked = start.pick(ROWS_FOLLOWED);
    double depth = 0;
    for (int i = 0; i < picked.rows().length; i++) {
      depth += picked.shares()[i] * passingAbove(picked.rows()[i], parents, row -> true);
    }
    return new Count(startRows * Math.max(1, depth), picked.rows().length, false);
  }

  /** Each row of the table is in the result once for each starting row above it. */
  private static Count descendants(MatchingRows start, JoinIndex parents, double startRows) {
    MatchingRows all = MatchingRows.all(start.sample());
    MatchingRows.Picked picked = all.pick(ROWS_FOLLOWED);
    double share = 0;
    int hits = 0;
    for (int i = 0; i < picked.rows().length; i++) {
      int above = passingAbove(picked.rows()[i], parents, start::passes);
      share += picked.shares()[i] * above;
      hits += above > 0 ? 1 : 0;
    }
    return new Count(Math.max(startRows, share * all.rows()), hits, false);
  }

  /** Counts the rows that pass a test, among a row and its ancestors. */
  private static int passingAbove(int first, JoinIndex parents, IntPredicate test) {
    int passing = 0;
    int row = first;
    for (int depth = 0; depth < DEEPEST; depth++) {
      passing += test.test(row) ? 1 : 0;
      int parent = parents.sampled(row) == 0 ? row : parents.partner(parents.start(row));
      if (parent == row) {
        break;
      }
      row = parent;
    }
    return passing;
  }

  /** Returns the table's column in the term's one condition, or else an empty name. */
  private static String joinedColumn(PlanNode term, Table table) {
    List<PlanNode> nodes =
        new Plan(term, Plan.Jit.NONE, OptionalDouble.empty(), OptionalDouble.empty()).nodes();
    List<PlanNode> scans =
        nodes.stream().filter(node -> !node.target().relation().isEmpty()).toList();
    Set<Predicate> conditions = new HashSet<>();
    for (PlanNode node : nodes) {
      conditions.addAll(node.conditions().access().conjuncts());
      conditions.addAll(node.conditions().joinFilter().conjuncts());
      conditions.addAll(node.conditions().filter().conjuncts());
    }
    if (scans.size() != 1
        || !scans.get(0).target().relation().equals(table.name().name())
        || conditions.size() != 1
        || !(conditions.iterator().next() instanceof Predicate.Comparison equal)
        || equal.operator() != Operator.EQUAL) {
      return "";
    }
    for (Expression leaf : Leaves.of(equal)) {
      if (leaf instanceof Column column
          && (column.alias().isEmpty() || column.alias().equals(scans.get(0).target().alias()))) {
        return column.name();
      }
    }
    return "";
  }
}
