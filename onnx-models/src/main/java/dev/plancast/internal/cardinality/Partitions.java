package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the scans of one plan that together read a partitioned table. The table has one sample, so
 * it is counted once, and its scans share the rows as the planner shares them. For one thread.
 */
public final class Partitions {

  /**
   * One scan's part in reading a partitioned table.
   *
   * @param alias what the rest of the plan calls the table
   * @param share of the table's rows that pass the conditions
   * @param scans how many scans there are, this one included
   */
  record Part(TableSample sample, String alias, double share, int scans) {}

  private record Reference(TableSample sample, String alias) {}

  private final Samples samples;
  private final IdentityHashMap<PlanNode, Part> parts = new IdentityHashMap<>();
  private final IdentityHashMap<PlanNode, Double> plannedRows = new IdentityHashMap<>();

  Partitions(Plan plan, Samples samples) {
    this.samples = samples;
    Map<Reference, List<PlanNode>> scans = new HashMap<>();
    gather(plan.root(), Context.TOP, scans);
    scans.forEach(this::share);
  }

  @Nullable Part of(PlanNode scan) {
    return parts.get(scan);
  }

  /** Returns the shape of the whole table, if these nodes are all of its scans. */
  public @Nullable LogicalPlan whole(List<NodeRows> nodes) {
    LogicalPlan whole = null;
    double scale = 0;
    for (NodeRows node : nodes) {
      Part part = of(scanBelow(node).node());
      LogicalPlan shape = node.shape();
      if (part == null
          || part.scans() != nodes.size()
          || shape == null
          || shape.grouping() != null
          || (whole != null && whole.member(part.alias()) == null)) {
        return null;
      }
      whole = shape;
      scale += shape.scale();
    }
    // Shares that add up to 1 may miss it by a rounding error, and a scale of 1 is exact.
    return whole == null ? null : whole.withScale(Math.abs(scale - 1) < 1e-9 ? 1 : scale);
  }

  /** A merge append sorts the partitions that have no fitting index. */
  private static NodeRows scanBelow(NodeRows node) {
    NodeRows input = node.child(PlanNode.Role.OUTER);
    return node.node().operation() == Operation.SORT && input != null ? input : node;
  }

  private void gather(PlanNode node, Context context, Map<Reference, List<PlanNode>> scans) {
    TableSample root =
        node.operation() == Operation.MODIFY_TABLE ? null : samples.ofRoot(node.target());
    if (root != null) {
      String alias = withoutNumber(node.target().alias());
      scans.computeIfAbsent(new Reference(root, alias), unused -> new ArrayList<>()).add(node);
      double processes = node.parallelism().aware() ? context.processes() : 1;
      plannedRows.put(node, Math.max(1, node.planned().rows()) * processes);
    }
    int workers = node.parallelism().workers();
    for (PlanNode child : node.children()) {
      gather(child, workers > 0 ? context.gathered(workers) : context, scans);
    }
  }

  /** EXPLAIN names the scans of a table's partitions after the table: e_1, e_2 and so on. */
  private static String withoutNumber(String alias) {
    int digits = alias.length();
    while (digits > 0 && Character.isDigit(alias.charAt(digits - 1))) {
      digits--;
    }
    return digits < alias.length() && alias.startsWith("_", digits - 1)
        ? alias.substring(0, digits - 1)
        : alias;
  }

  private void share(Reference table, List<PlanNode> scans) {
    // A statement may name a table twice without an alias. Each mention reads a partition once.
    List<PlanNode> mention = new ArrayList<>();
    Set<String> read = new HashSet<>();
    for (PlanNode scan : scans) {
      if (!read.add(scan.target().relation())) {
        shareAmong(table, mention);
        mention.clear();
        read.retainAll(Set.of(scan.target().relation()));
      }
      mention.add(scan);
    }
    shareAmong(table, mention);
  }

  private void shareAmong(Reference table, List<PlanNode> scans) {
    if (scans.size() == 1) {
      PlanNode scan = scans.get(0);
      parts.put(
          scan,
          new Part(
              table.sample(), scan.target().alias(), shareAlone(scan, table.sample().table()), 1));
      return;
    }
    double total = scans.stream().mapToDouble(this::weight).sum();
    for (PlanNode scan : scans) {
      parts.put(scan, new Part(table.sample(), table.alias(), weight(scan) / total, scans.size()));
    }
  }

  private double weight(PlanNode scan) {
    return plannedRows.getOrDefault(scan, 1.0);
  }

  /** Either a condition on the partition key pruned the others, or the statement named this one. */
  private double shareAlone(PlanNode scan, Table root) {
    boolean pruned =
        Stream.of(scan.conditions().access(), scan.conditions().filter())
            .anyMatch(condition -> isOnKey(condition, root));
    Table partition = samples.table(scan.target());
    return pruned || partition == null
        ? 1
        : Math.min(1, partition.rows() / Math.max(1, root.rows()));
  }

  static boolean isOnKey(Predicate condition, Table root) {
    List<String> key = root.storage().partitionKey();
    return !key.isEmpty()
        && Leaves.of(condition).stream()
            .anyMatch(
                leaf -> leaf instanceof Expression.Column column && key.contains(column.name()));
  }
}
