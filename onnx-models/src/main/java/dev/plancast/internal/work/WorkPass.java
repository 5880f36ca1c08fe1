package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.Outline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * One pass down a plan as the executor drives it: each node asks its children for as many rows as
 * it needs. For one thread.
 */
final class WorkPass {

  /** What runs at most once is counted in full from this chance on, and otherwise not at all. */
  private static final double LIKELY = 0.5;

  /** How many rows a table of unknown size is taken to have, if a recursion reaches them all. */
  private static final double UNKNOWN_TABLE_ROWS = 1e6;

  /** How many rounds the planner takes a recursive query to have. */
  private static final double PLANNED_ROUNDS = 10;

  private final PlanTables tables;
  private final WriteCosts writes;
  private final Guesses guesses;
  private final SubPlanUses uses = new SubPlanUses();

  /** The filters by their text, which the scans of partitions share. */
  private final Map<String, Outline> filters = new HashMap<>();

  WorkPass(PlanTables tables, WriteCosts writes, Guesses guesses) {
    this.tables = tables;
    this.writes = writes;
    this.guesses = guesses;
  }

  /**
   * Returns the work of a node and of all below it.
   *
   * @param runs how often the node is started
   * @param wanted the share of a run's rows that is asked for
   */
  NodeWork visit(NodeRows node, double runs, double wanted) {
    List<NodeRows> children = node.children();
    for (NodeRows child : children) {
      if (role(child) == Role.INIT_PLAN) {
        uses.declare(child);
      }
    }
    NodeExpressions expressions = new NodeExpressions(node, tables, uses);
    Outline filter = filters.computeIfAbsent(node.node().computed().filter(), Outline::of);
    boolean scans = Scans.readsTable(node.node());
    double wholeRun = scans ? Scans.wholeRun(node, filter, tables) : node.read();
    double active =
        EarlyStops.isLimitZero(node) ? 0 : runs * passesOneTimeFilter(expressions, runs);
    double done = scans ? Scans.done(node, wholeRun, wanted, guesses) : done(node, wanted);
    double read = active * done * wholeRun;
    expressions.evaluate(
        filter,
        active * done * Scans.tested(node, wholeRun, tables),
        active * wanted * node.rows());
    if (node.node().operation() == Operation.CTE_SCAN) {
      uses.readCte(node.node().target().cte(), Math.min(1, active) * done);
    }

    NodeWork[] below = new NodeWork[children.size()];
    double stillWanted = done * node.rows();
    for (int i = 0; i < below.length; i++) {
      NodeRows child = children.get(i);
      if (isMember(node, child) && done < 1) {
        double share = Math.min(1, Math.max(1, stillWanted) / Math.max(1, child.rows()));
        below[i] =
            visit(
                child,
                stillWanted > 0 ? active : active * guesses.between(0, mayBeWrong(node)),
                share);
        stillWanted -= child.rows();
      } else if (role(child) == Role.OUTER || role(child) == Role.INNER) {
        below[i] = input(node, child, active, done);
      }
    }
    // A sub-plan is used by the nodes above, and by the sub-plans that are listed after it.
    for (int i = below.length - 1; i >= 0; i--) {
      if (below[i] == null) {
        below[i] = subPlan(node, children.get(i), EarlyStops.isLimitZero(node) ? 0 : runs, done);
      }
    }
    HiddenCost writing = writes.of(node, active, guesses);
    return new NodeWork(
        node, active, wanted, done, read, expressions.cost(), writing, List.of(below));
  }

  /** Returns 1 if a node's one-time filter lets it run, or the share of its runs that it does. */
  private double passesOneTimeFilter(NodeExpressions expressions, double runs) {
    double chance = expressions.oneTimeFilter(runs);
    return runs > 1 ? chance : once(chance, 1);
  }

  /** Returns the share of its input that a node other than a scan reads. */
  private double done(NodeRows node, double wanted) {
    Operation operation = node.node().operation();
    if (EarlyStops.blocks(operation) || operation == Operation.SET_OPERATION) {
      return 1;
    }
    if (operation == Operation.WINDOW) {
      return Windows.done(node, wanted, guesses);
    }
    // The rows that a join or a filter drops may all come first.
    boolean drops = node.rows() < node.read() && operation != Operation.LIMIT;
    return drops && !hasGroups(operation)
        ? guesses.between(wanted, 1 - (1 - wanted) * node.rows() / node.read())
        : wanted;
  }

  private NodeWork input(NodeRows parent, NodeRows child, double runs, double done) {
    double each = parent.loops() > 0 ? child.loops() / parent.loops() : 0;
    boolean inner = role(child) == Role.INNER;
    return switch (parent.node().operation()) {
      case LIMIT -> visit(child, runs, EarlyStops.takenByLimit(parent, child, done));
      case NESTED_LOOP ->
          inner ? nested(parent, child, runs, each, done) : visit(child, runs, done);
      case HASH_JOIN ->
          EarlyStops.skipsSide(parent, child)
              ? visit(
                  child,
                  inner ? runs * guesses.between(0, mayBeWrong(parent)) : runs,
                  EarlyStops.firstRow(child))
              : visit(child, inner ? runs : runs * rounds(parent), done);
      case MERGE_JOIN -> visit(child, runs, done * EarlyStops.takenByMerge(parent, child));
      case MATERIALIZE -> visit(child, Math.min(runs, child.loops()), runs > 1 ? 1 : done);
      case MEMOIZE -> visit(child, Math.min(runs, child.loops()), done);
      case MERGE_APPEND -> visit(child, runs, Math.max(done, EarlyStops.firstRow(child)));
      default ->
          inner && parent.node().isRecursiveUnion()
              ? visit(child, runs * each * done * depth(parent, child), 1)
              : visit(child, runs * each, done);
    };
  }

  /** A consumer that stops within the first outer row's matches ends the inner side early too. */
  private NodeWork nested(
      NodeRows join, NodeRows inner, double runs, double outerRows, double done) {
    double needed = outerRows * done;
    double started = Math.max(needed, Math.min(1, outerRows));
    double share = started > 0 ? needed / started : 1;
    return visit(inner, runs * started, share * EarlyStops.takenOfInner(join, inner));
  }

  private NodeWork subPlan(NodeRows owner, NodeRows plan, double runs, double done) {
    PlanNode node = plan.node();
    if (node.subplan().startsWith("CTE ")) {
      double share = uses.takeCte(node);
      // A CTE that changes rows runs to its end, whether or not it is read.
      boolean writes = node.operation() == Operation.MODIFY_TABLE;
      double started = plan.loops() > 1 ? runs : 1;
      return writes ? visit(plan, 1, 1) : visit(plan, share > 0 ? started : 0, share);
    }
    OptionalDouble shown = uses.evaluations(node);
    double taken = EarlyStops.takenOfSubPlan(plan, owner);
    if (role(plan) == Role.INIT_PLAN) {
      double reached = shown.orElse(runs);
      return visit(plan, plan.loops() > 1 ? Math.min(runs, reached) : once(reached, runs), taken);
    }
    if (uses.isHashed(node)) {
      return visit(plan, once(shown.orElse(runs), runs), 1);
    }
    double repeated = plan.loops() > owner.loops() ? runs * done * plan.loops() / owner.loops() : 0;
    return visit(plan, shown.orElse(Math.max(repeated, Math.min(runs, plan.loops()))), taken);
  }

  /** Rounds the chance of something that runs at most once. In the bad case it runs if it can. */
  private double once(double chance, double possible) {
    return guesses.between(chance >= LIKELY ? 1 : 0, possible > 0 ? 1 : 0);
  }

  /**
   * Returns the factor on a recursion's steps. The planner assumes ten rounds whatever the data, so
   * without samples one that fans out may reach the whole table.
   */
  private double depth(NodeRows union, NodeRows step) {
    double reachable = union.evidence() == null ? reachable(step) : 0;
    return guesses.between(1, reachable / Math.max(1, union.rows()));
  }

  /**
   * Returns how often a hash join reads its outer side. In a recursive term whose rows were counted
   * for all rounds together, a table that is joined to the work table's hash is read in each round.
   */
  private static double rounds(NodeRows join) {
    NodeRows hash = join.child(Role.INNER);
    NodeRows hashed = hash == null ? null : hash.child(Role.OUTER);
    return hashed != null && hashed.evidence() != null && hashed.node().isWorkTableScan()
        ? Math.max(1, Math.min(PLANNED_ROUNDS, hashed.rows()))
        : 1;
  }

  private double reachable(NodeRows node) {
    double most =
        Scans.readsTable(node.node()) && node.rows() > 1
            ? tables.of(node.node()).map(Table::rows).orElse(UNKNOWN_TABLE_ROWS)
            : 0;
    for (NodeRows child : node.children()) {
      most = Math.max(most, reachable(child));
    }
    return most;
  }

  /** Returns 1 if the rows of a node's first input may be wrong, and 0 if they were counted. */
  private static double mayBeWrong(NodeRows parent) {
    NodeRows first = parent.child(Role.OUTER);
    Count evidence = first == null ? null : first.evidence();
    return evidence != null && evidence.exact() ? 0 : 1;
  }

  /** Tells whether a child is one of those that an append reads one after another. */
  private static boolean isMember(NodeRows parent, NodeRows child) {
    return parent.node().operation() == Operation.APPEND && role(child) == Role.OUTER;
  }

  private static boolean hasGroups(Operation operation) {
    return operation == Operation.SORTED_AGGREGATE
        || operation == Operation.GROUP
        || operation == Operation.UNIQUE;
  }

  private static Role role(NodeRows node) {
    return node.node().role();
  }
}
