package dev.plancast.internal.estimate;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The plan's half of the proof that a lookup costs the same for any values: every table in it must
 * be searched by a whole unique key. The planner then expects one row, whatever the value is.
 *
 * @param searches what each scan's conditions fix
 */
record LookupProof(List<Search> searches) {

  /** The columns of a table that must each equal one value. */
  private record Search(String table, Set<String> columns) {}

  /** Returns what is left to check against the catalog, unless the plan itself is no lookup. */
  static Optional<LookupProof> begin(PlanNode root, boolean readsTables) {
    List<Search> searches = new ArrayList<>();
    return collect(root, readsTables, searches)
        ? Optional.of(new LookupProof(searches))
        : Optional.empty();
  }

  boolean holds(List<UniqueKeys> tables) {
    // A view could hide a table that only some values reach.
    if (!tables.stream().allMatch(UniqueKeys::isPlainTable)) {
      return false;
    }
    for (Search search : searches) {
      List<UniqueKeys> named = tables.stream().filter(t -> t.table().equals(search.table)).toList();
      if (named.isEmpty() || !named.stream().allMatch(t -> t.isCoveredBy(search.columns))) {
        return false;
      }
    }
    return true;
  }

  private static boolean collect(PlanNode node, boolean readsTables, List<Search> searches) {
    boolean fits =
        switch (node.operation()) {
          case SEQ_SCAN, INDEX_SCAN, INDEX_ONLY_SCAN, BITMAP_HEAP_SCAN ->
              node.planned().rows() <= 1 && searches.add(searchOf(node));
          case NESTED_LOOP, LIMIT, LOCK_ROWS, MODIFY_TABLE, SORT, PLAIN_AGGREGATE -> true;
          case BITMAP_INDEX_SCAN, MEMOIZE -> true;
          // In place of a table, it shows conditions that contradict for these values alone.
          case RESULT, VALUES_SCAN -> !readsTables;
          default -> false;
        };
    return fits
        && node.children().stream().allMatch(child -> collect(child, readsTables, searches));
  }

  private static Search searchOf(PlanNode scan) {
    List<Predicate> terms = new ArrayList<>(scan.conditions().access().conjuncts());
    terms.addAll(scan.conditions().filter().conjuncts());
    Set<String> columns = new HashSet<>();
    for (Predicate term : terms) {
      if (term instanceof Predicate.Comparison equality && equality.operator() == Operator.EQUAL) {
        Expression left = uncast(equality.left());
        Expression right = uncast(equality.right());
        fixed(left, right, scan).or(() -> fixed(right, left, scan)).ifPresent(columns::add);
      }
    }
    return new Search(scan.target().relation(), columns);
  }

  /** Returns the scan's own column, if the other side is a constant or comes from an outer row. */
  private static Optional<String> fixed(Expression side, Expression other, PlanNode scan) {
    boolean given =
        other instanceof Expression.Constant
            || (other instanceof Expression.Column outer && !isOwn(outer, scan));
    return given && side instanceof Expression.Column column && isOwn(column, scan)
        ? Optional.of(column.name())
        : Optional.empty();
  }

  private static boolean isOwn(Expression.Column column, PlanNode scan) {
    return column.alias().isEmpty() || column.alias().equals(scan.target().alias());
  }

  /** A varchar is compared as text. */
  private static Expression uncast(Expression expression) {
    return expression instanceof Expression.Cast cast && cast.type().equals("text")
        ? cast.operand()
        : expression;
  }
}
