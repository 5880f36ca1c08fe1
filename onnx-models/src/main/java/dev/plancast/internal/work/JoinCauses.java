package dev.plancast.internal.work;

import static dev.plancast.internal.work.CauseWords.rows;
import static dev.plancast.internal.work.CauseWords.table;
import static dev.plancast.internal.work.Causes.MANY_ROWS;
import static dev.plancast.internal.work.Causes.WASTE;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.EvaluationTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The reasons for a cost that lie in how tables are joined. */
final class JoinCauses {
  /** A join multiplies if it makes this many rows for each that it takes. */
  private static final double FAN_OUT = 3;

  /** The planner's rows are wrong enough to spoil a plan at this factor. */
  private static final double MISJUDGED = 100;

  private JoinCauses() {}

  /**
   * Finds the join that is to blame.
   *
   * @param path the costliest node, and those above it
   * @param around the same, and those below it
   * @param rows those of the costliest node
   */
  static Optional<String> of(List<NodeWork> path, List<NodeWork> around, double rows) {
    for (NodeWork join : around) {
      NodeWork outer = join.child(Role.OUTER);
      NodeWork inner = join.child(Role.INNER);
      if (outer == null || inner == null || join.node().operation() == Operation.OTHER) {
        continue;
      }
      boolean makesTheRows = join.made() >= MANY_ROWS && join.made() * WASTE >= rows;
      boolean isAbove = path.stream().anyMatch(it -> it.rows().equals(join.rows()));
      Optional<String> cause =
          isAbove || makesTheRows ? condition(join, outer, inner, rows) : Optional.empty();
      cause = cause.or(() -> makesTheRows ? multiplied(join, outer, inner) : Optional.empty());
      if (cause.isPresent()) {
        return cause;
      }
    }
    return Optional.empty();
  }

  private static Optional<String> condition(
      NodeWork join, NodeWork outer, NodeWork inner, double rows) {
    String both = table(outer) + " with " + table(inner);
    List<EvaluationTree> terms = EvaluationTree.of(join.node().computed().filter()).conjuncts();
    boolean hasOr =
        terms.stream()
            .anyMatch(term -> term.kind() == EvaluationTree.Kind.OR && aliases(term).size() > 1);
    if (join.node().operation() != Operation.NESTED_LOOP || isSearched(inner)) {
      boolean discards = outer.made() >= MANY_ROWS && outer.made() >= WASTE * join.made();
      return Optional.of("an OR across the join of " + both + ", which no one index can serve")
          .filter(cause -> hasOr && discards);
    }
    double pairs = Math.max(inner.made(), inner.read());
    if (outer.rows().rows() < 2 || pairs < MANY_ROWS || pairs * WASTE < rows) {
      return Optional.empty();
    }
    if (hasOr) {
      return Optional.of("an OR in the join of " + both + ", for which every pair is compared");
    }
    if (terms.isEmpty()) {
      return Optional.of("a join of " + both + " without a condition")
          .filter(cause -> inner.rows().rows() >= 2)
          .filter(cause -> inner.node().operation() != Operation.FUNCTION_SCAN);
    }
    return terms.stream().anyMatch(term -> term.name().equals("=") && !isList(term))
        ? misjudged(outer).or(() -> misjudged(inner))
        : Optional.of("a join of " + both + " without an equality, which compares every pair");
  }

  /** A nested loop on an equality is the planner's choice only if it expects few rows. */
  private static Optional<String> misjudged(NodeWork side) {
    return side.nodes().stream()
        .filter(scan -> scan.node().scansTable() && scan.rows().evidence() != null)
        .filter(scan -> scan.rows().rows() >= MISJUDGED * scan.node().planned().rows())
        .findFirst()
        .map(
            scan ->
                "stale or coarse statistics of %s, where the planner expects %s and the samples show %s"
                    .formatted(
                        table(scan),
                        rows(scan.node().planned().rows()),
                        CauseWords.count(scan.rows().rows())));
  }

  /** Finds tables that are joined on one key, of which each has many rows for a value. */
  private static Optional<String> multiplied(NodeWork join, NodeWork outer, NodeWork inner) {
    boolean loops = join.node().operation() == Operation.NESTED_LOOP;
    if (join.made() < FAN_OUT * Math.max(outer.made(), loops ? 0 : inner.made())) {
      return Optional.empty();
    }
    Map<String, List<String>> joinedBy = new HashMap<>();
    List<Set<String>> keys = new ArrayList<>();
    join.nodes().forEach(node -> addKeys(node.node(), joinedBy, keys));
    for (Set<String> key : keys) {
      List<String> many = new ArrayList<>();
      for (NodeWork scan : join.nodes()) {
        Table known = scan.rows().table();
        String alias = scan.node().target().alias();
        List<String> columns = joinedBy.getOrDefault(alias, List.of());
        if (known != null
            && !known.uniqueKeys().isEmpty()
            && !known.isUnique(columns)
            && columns.stream().anyMatch(column -> key.contains(alias + "." + column))) {
          many.add(table(scan));
        }
      }
      if (many.size() > 1) {
        return Optional.of(
            "joins of " + String.join(" and ", many) + " on the same key, whose rows multiply");
      }
    }
    return Optional.empty();
  }

  /** Adds a node's equalities of two columns to the sets of columns that are all equal. */
  private static void addKeys(
      PlanNode node, Map<String, List<String>> joinedBy, List<Set<String>> keys) {
    for (EvaluationTree term : conditions(node).flatMap(it -> it.conjuncts().stream()).toList()) {
      if (term.name().equals("=") && term.columns().size() == 2) {
        Set<String> key = new HashSet<>();
        for (EvaluationTree column : term.columns()) {
          String alias = column.alias().isEmpty() ? node.target().alias() : column.alias();
          joinedBy.computeIfAbsent(alias, first -> new ArrayList<>()).add(column.name());
          key.add(alias + "." + column.name());
        }
        for (Set<String> other : List.copyOf(keys)) {
          if (other.stream().anyMatch(key::contains) && keys.remove(other)) {
            key.addAll(other);
          }
        }
        keys.add(key);
      }
    }
  }

  /** Tells whether the inner side of a loop has a condition on the outer side's row. */
  private static boolean isSearched(NodeWork inner) {
    Set<String> own = new HashSet<>(Set.of(""));
    inner.nodes().forEach(node -> own.add(node.node().target().alias()));
    return inner.nodes().stream()
        .flatMap(node -> conditions(node.node()))
        .anyMatch(condition -> !own.containsAll(aliases(condition)));
  }

  private static boolean isList(EvaluationTree comparison) {
    return comparison.operands().stream().anyMatch(side -> side.name().equals("any"));
  }

  private static Stream<EvaluationTree> conditions(PlanNode node) {
    return Stream.of(node.computed().access(), node.computed().filter()).map(EvaluationTree::of);
  }

  private static List<String> aliases(EvaluationTree condition) {
    return condition.columns().stream().map(EvaluationTree::alias).distinct().toList();
  }
}
