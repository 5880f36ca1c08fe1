package dev.plancast.internal.explain;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Planned;
import dev.plancast.internal.plan.PlanNode.Role;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Gives a generic plan the planner's rows for one set of values. A generic plan expects average
 * rows whatever the values are, while the custom plan knows how many each table's conditions pass.
 * Each scan takes its rows from there, and the nodes above it follow in proportion.
 */
final class GenericRows {
  /** The planner reckons that each worker takes this much of the leader's time. */
  private static final double LEADER_TIME_PER_WORKER = 0.3;

  private final Map<String, Double> rowsByAlias = new HashMap<>();
  private final Deque<PlanNode> customLimits = new ArrayDeque<>();

  private GenericRows() {}

  /** Returns the plan to judge, which is the custom one if both do the same. */
  static Plan of(Plan generic, Plan custom) {
    if (haveSameSteps(generic.root(), custom.root())) {
      return custom;
    }
    GenericRows rows = new GenericRows();
    rows.read(custom.root(), 1, false);
    if (limits(generic).size() == limits(custom).size()) {
      rows.customLimits.addAll(limits(custom));
    }
    PlanNode root = withResult(rows.adjust(generic.root(), 1, false), custom.root());
    return new Plan(
        root,
        generic.jit(),
        custom.limit(),
        OptionalDouble.empty(),
        custom.clock(),
        true,
        custom.statistics());
  }

  private static boolean haveSameSteps(PlanNode one, PlanNode other) {
    boolean same =
        one.type().equals(other.type())
            && one.operation() == other.operation()
            && one.target().relation().equals(other.target().relation())
            && one.target().index().equals(other.target().index())
            && one.target().backward() == other.target().backward()
            && one.conditions().access().conjuncts().size()
                == other.conditions().access().conjuncts().size()
            && one.children().size() == other.children().size();
    for (int i = 0; same && i < one.children().size(); i++) {
      same = haveSameSteps(one.children().get(i), other.children().get(i));
    }
    return same;
  }

  private static List<PlanNode> limits(Plan plan) {
    return plan.nodes().stream().filter(node -> node.operation() == Operation.LIMIT).toList();
  }

  /** Notes the rows of the scans that depend on no outer row. */
  private void read(PlanNode node, double processes, boolean perOuterRow) {
    if (isTableScan(node) && !perOuterRow) {
      double all = node.planned().rows() * (node.parallelism().aware() ? processes : 1);
      rowsByAlias.put(key(node), all);
    }
    for (PlanNode child : node.children()) {
      read(child, processes(node, processes), isPerOuterRow(node, child, perOuterRow));
    }
  }

  private PlanNode adjust(PlanNode node, double processes, boolean perOuterRow) {
    PlanNode customLimit = node.operation() == Operation.LIMIT ? customLimits.poll() : null;
    List<PlanNode> inputs = new ArrayList<>();
    for (PlanNode child : node.children()) {
      inputs.add(
          adjust(child, processes(node, processes), isPerOuterRow(node, child, perOuterRow)));
    }
    if (isTableScan(node)) {
      Double all = perOuterRow ? null : rowsByAlias.get(key(node));
      double share = node.parallelism().aware() ? processes : 1;
      return all == null ? node : scan(node, Math.max(1, all / share));
    }
    PlanNode input = outer(inputs);
    if (input == null) {
      return node.with(node.planned(), inputs);
    }
    return node.with(
        node.operation() == Operation.LIMIT
            ? limit(customLimit == null ? node : customLimit, input)
            : following(node, inputs),
        inputs);
  }

  /** A filter changes what a scan gives, and an index condition also what it reads. */
  private static PlanNode scan(PlanNode scan, double rows) {
    double factor = rows / Math.max(1, scan.planned().rows());
    boolean searches = !scan.conditions().access().conjuncts().isEmpty();
    boolean filters = !scan.conditions().filter().conjuncts().isEmpty();
    double work = !searches ? 1 : filters ? Math.max(1, factor) : factor;
    PlanNode scaled = scaled(scan, work);
    Planned costs = scaled.planned();
    return scaled.with(
        new Planned(costs.startupCost(), costs.totalCost(), rows, costs.width()),
        scaled.children());
  }

  /** Scales a scan, and the index scans that make its bitmap. */
  private static PlanNode scaled(PlanNode node, double factor) {
    Planned old = node.planned();
    double startup = old.startupCost() * (outer(node.children()) == null ? 1 : factor);
    double total = startup + (old.totalCost() - old.startupCost()) * factor;
    return node.with(
        new Planned(startup, total, old.rows() * factor, old.width()),
        node.children().stream()
            .map(child -> child.role() == Role.OUTER ? scaled(child, factor) : child)
            .toList());
  }

  /** A generic plan guesses a bound LIMIT and OFFSET, which the custom plan's figures show. */
  private static Planned limit(PlanNode known, PlanNode input) {
    Planned source = Objects.requireNonNullElse(outer(known.children()), known).planned();
    double sourceRun = source.totalCost() - source.startupCost();
    double skipped =
        sourceRun > 0
            ? source.rows()
                * Math.max(0, known.planned().startupCost() - source.startupCost())
                / sourceRun
            : 0;
    Planned from = input.planned();
    double available = Math.max(1, from.rows());
    double rows = Math.min(known.planned().rows(), available);
    double run = from.totalCost() - from.startupCost();
    return new Planned(
        from.startupCost() + run * Math.min(1, skipped / available),
        from.startupCost() + run * Math.min(1, (skipped + rows) / available),
        rows,
        from.width());
  }

  /** Returns the figures of a node whose inputs have changed. */
  private static Planned following(PlanNode node, List<PlanNode> inputs) {
    Planned old = node.planned();
    double oldRows = 0;
    double newRows = 0;
    double innerFactor = 1;
    double oldCosts = 0;
    double newCosts = 0;
    double laterStart = 0;
    for (int i = 0; i < inputs.size(); i++) {
      Planned before = node.children().get(i).planned();
      Planned after = inputs.get(i).planned();
      Role role = inputs.get(i).role();
      if (role == Role.OUTER) {
        oldRows += before.rows();
        newRows += after.rows();
      } else if (role == Role.INNER && node.join() == PlanNode.Join.INNER) {
        innerFactor = Math.max(1, after.rows()) / Math.max(1, before.rows());
      }
      // A nested loop's inner side runs for each outer row, and so is part of its own cost.
      if (role != Role.INNER || node.operation() != Operation.NESTED_LOOP) {
        oldCosts += before.totalCost();
        newCosts += after.totalCost();
        boolean blocks = old.startupCost() >= before.totalCost();
        laterStart +=
            blocks
                ? after.totalCost() - before.totalCost()
                : after.startupCost() - before.startupCost();
      }
    }
    double factor = Math.max(1, newRows) / Math.max(1, oldRows);
    double total = newCosts + Math.max(0, old.totalCost() - oldCosts) * factor;
    double rows =
        switch (node.operation()) {
          case PLAIN_AGGREGATE, MODIFY_TABLE -> old.rows();
          case SORTED_AGGREGATE, HASHED_AGGREGATE, GROUP, UNIQUE ->
              Math.min(
                  newRows, old.rows() * Math.max(1, factor * old.rows() / Math.max(1, oldRows)));
          default -> Math.max(1, old.rows() * factor * innerFactor);
        };
    double startup = Math.min(total, Math.max(0, old.startupCost() + laterStart));
    return new Planned(startup, total, rows, old.width());
  }

  /** Both plans return, or change, the same rows. */
  private static PlanNode withResult(PlanNode generic, PlanNode custom) {
    if (generic.operation() == Operation.MODIFY_TABLE) {
      PlanNode changed = outer(custom.children());
      boolean single = generic.children().size() == 1 && custom.children().size() == 1;
      return changed == null || !single
          ? generic
          : generic.with(
              generic.planned(), List.of(withResult(generic.children().get(0), changed)));
    }
    Planned own = generic.planned();
    return generic.with(
        new Planned(own.startupCost(), own.totalCost(), custom.planned().rows(), own.width()),
        generic.children());
  }

  private static boolean isTableScan(PlanNode node) {
    return !node.target().relation().isEmpty() && node.operation() != Operation.MODIFY_TABLE;
  }

  /** The aliases of partitions are numbered, and pruning renumbers them. */
  private static String key(PlanNode scan) {
    return scan.target().relation() + " " + scan.target().alias().replaceFirst("_\\d+$", "");
  }

  private static boolean isPerOuterRow(PlanNode parent, PlanNode child, boolean inherited) {
    return child.operation() != Operation.MATERIALIZE
        && (inherited
            || child.role() == Role.SUB_PLAN
            || (child.role() == Role.INNER && parent.operation() == Operation.NESTED_LOOP));
  }

  private static double processes(PlanNode node, double inherited) {
    int workers = node.parallelism().workers();
    return workers == 0 ? inherited : workers + Math.max(0, 1 - LEADER_TIME_PER_WORKER * workers);
  }

  private static @Nullable PlanNode outer(List<PlanNode> nodes) {
    return nodes.stream().filter(node -> node.role() == Role.OUTER).findFirst().orElse(null);
  }
}
