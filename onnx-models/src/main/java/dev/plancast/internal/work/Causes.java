package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Outline;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Says why a plan is costly, in the user's terms. A cause names tables, columns and indexes, and
 * never a value. It completes the words "The cause is".
 */
public final class Causes {

  /** A node with fewer rows than this is never named as a cause. */
  private static final double MANY_ROWS = 5_000;

  /** Reading is wasted if it takes this many rows for each that is of use. */
  private static final double WASTE = 10;

  private Causes() {}

  /**
   * Returns the cause of the costliest node, or an empty text if the plan shows none.
   *
   * @param costliest the node that takes the most time
   * @param millis that time
   */
  public static String of(NodeWork root, NodeWork costliest, double millis) {
    HiddenCost hidden = costliest.writing().plus(costliest.expressions());
    if (hidden.millis() >= Math.max(1, millis / 2)) {
      return hidden.cause();
    }
    double rows = Math.max(costliest.read(), costliest.made());
    if (Math.max(rows, costliest.runs()) < MANY_ROWS) {
      return "";
    }
    List<NodeWork> above = new ArrayList<>();
    findPath(root, costliest, above);
    return Stream.concat(above.stream(), costliest.nodes().stream())
        .flatMap(node -> ofAnyNode(node, rows).stream())
        .findFirst()
        .or(() -> scan(costliest, above))
        .orElse("");
  }

  /** Returns the cause, if a node above or below the costliest one is why that has so many rows. */
  private static Optional<String> ofAnyNode(NodeWork node, double rows) {
    NodeWork outer = node.child(Role.OUTER);
    NodeWork inner = node.child(Role.INNER);
    Operation operation = node.node().operation();
    if (operation == Operation.LIMIT && outer != null) {
      double skipped =
          (outer.runs() * outer.wanted() * outer.rows().rows() - node.made())
              / Math.max(1, node.runs());
      return Optional.of("a deep OFFSET, whose skipped rows are all read")
          .filter(cause -> skipped >= MANY_ROWS && WASTE * skipped >= outer.made());
    }
    if (node.made() * WASTE < rows) {
      return Optional.empty();
    }
    if (operation == Operation.NESTED_LOOP && outer != null && inner != null) {
      return lacksCondition(node, outer, inner)
          ? Optional.of(
              "a join of " + tables(outer) + " with " + tables(inner) + " without a condition")
          : Optional.empty();
    }
    if (node.node().isRecursiveUnion()) {
      return Optional.of("a recursive query that reaches many rows");
    }
    return operation == Operation.FUNCTION_SCAN || node.node().isProjectSet()
        ? Optional.of("a function that returns many rows")
        : Optional.empty();
  }

  private static boolean lacksCondition(NodeWork join, NodeWork outer, NodeWork inner) {
    Set<String> own = new HashSet<>(Set.of(""));
    inner.nodes().forEach(node -> own.add(node.node().target().alias()));
    return join.node().conditions().joinFilter().conjuncts().isEmpty()
        && outer.rows().rows() >= 2
        && inner.rows().rows() >= 2
        && inner.node().operation() != Operation.FUNCTION_SCAN
        && inner.nodes().stream()
            .map(node -> node.node().conditions())
            .flatMap(conditions -> Stream.of(conditions.access(), conditions.filter()))
            .flatMap(Causes::columns)
            .allMatch(column -> own.contains(column.alias()));
  }

  private static Optional<String> scan(NodeWork scan, List<NodeWork> above) {
    PlanNode node = scan.node();
    if (!node.scansTable()) {
      return Optional.empty();
    }
    String table = node.target().relation();
    boolean wasteful = scan.read() >= WASTE * scan.made();
    List<String> filtered = names(Outline.of(node.computed().filter()), node);
    if (node.walksIndex() && wasteful && !filtered.isEmpty()) {
      boolean limited = above.stream().anyMatch(it -> it.node().operation() == Operation.LIMIT);
      return Optional.of(
          "a walk along the index "
              + node.target().index()
              + " that "
              + (limited ? "finds its rows late" : "discards most of its rows")
              + ": it tests "
              + String.join(", ", filtered)
              + " of "
              + table
              + " row by row");
    }
    List<String> sought = wasteful ? filtered : joined(scan, above);
    if (node.operation() != Operation.SEQ_SCAN || sought.isEmpty()) {
      return Optional.of("reading many rows of " + table);
    }
    Table known = scan.rows().table();
    List<String> missing =
        sought.stream().filter(column -> known == null || !known.isIndexed(column)).toList();
    return Optional.of(
        "a scan of all of "
            + table
            + (missing.isEmpty()
                ? ", whose condition on " + String.join(", ", sought) + " uses no index"
                : ", for want of an index on " + String.join(", ", missing)));
  }

  /** Returns the columns by which the nearest hash join discards most of a scan's rows. */
  private static List<String> joined(NodeWork scan, List<NodeWork> above) {
    return above.stream()
        .filter(join -> join.node().operation() == Operation.HASH_JOIN)
        .limit(1)
        .filter(join -> scan.made() >= WASTE * join.made())
        .flatMap(join -> columns(join.node().conditions().access()))
        .filter(column -> column.alias().equals(scan.node().target().alias()))
        .map(Expression.Column::name)
        .toList();
  }

  private static List<String> names(Outline filter, PlanNode scan) {
    return filter.columns().stream()
        .filter(column -> column.alias().isEmpty() || column.alias().equals(scan.target().alias()))
        .map(Outline::name)
        .distinct()
        .toList();
  }

  private static Stream<Expression.Column> columns(Predicate condition) {
    return Leaves.of(condition).stream()
        .filter(Expression.Column.class::isInstance)
        .map(Expression.Column.class::cast);
  }

  private static String tables(NodeWork side) {
    return side.nodes().stream()
        .map(node -> node.node().target())
        .map(target -> target.relation().isEmpty() ? target.alias() : target.relation())
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse("a subquery");
  }

  /** Adds the nodes above one to a list, the nearest first. */
  private static boolean findPath(NodeWork from, NodeWork to, List<NodeWork> above) {
    for (NodeWork child : from.children()) {
      if (child.rows().equals(to.rows()) || findPath(child, to, above)) {
        above.add(from);
        return true;
      }
    }
    return false;
  }
}
