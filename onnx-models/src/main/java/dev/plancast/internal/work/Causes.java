package dev.plancast.internal.work;

import static dev.plancast.internal.work.CauseWords.rows;
import static dev.plancast.internal.work.CauseWords.table;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.SubPlanUse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Says why a plan is costly, in the user's terms. It says what the costliest node does, and before
 * that the reason, if the plan and the catalog show one. A cause names tables, columns and indexes,
 * and never a value. It completes the words "The cause is".
 */
public final class Causes {
  /** Fewer rows than this explain no cost. */
  static final double MANY_ROWS = 5_000;

  /** Reading is wasted if it takes this many rows for each that is of use. */
  static final double WASTE = 10;

  /** A node that takes this long is named, however few its rows. */
  private static final double COSTLY_MILLIS = 10;

  private Causes() {}

  /**
   * Returns the cause of the costliest node, or an empty text if that is cheap.
   *
   * @param costliest the node that takes the most time
   * @param millis that time
   */
  public static String of(NodeWork root, NodeWork costliest, double millis) {
    double share = Math.max(1, millis / 2);
    if (costliest.writing().millis() >= share) {
      return costliest.writing().cause();
    }
    boolean computes = costliest.expressions().millis() >= share;
    double rows = Math.max(costliest.read(), costliest.made());
    if (!computes && millis < COSTLY_MILLIS && Math.max(rows, costliest.runs()) < MANY_ROWS) {
      return ScanCauses.deadRows(costliest).orElse("");
    }
    List<NodeWork> path = new ArrayList<>(List.of(costliest));
    findPath(root, costliest, path);
    Optional<String> own =
        computes
            ? ScanCauses.unusedIndex(costliest)
                .or(() -> Optional.of(costliest.expressions().cause()))
            : ScanCauses.of(costliest, path);
    List<NodeWork> around = Stream.concat(path.stream(), costliest.nodes().stream()).toList();
    Optional<String> outer =
        subQuery(path)
            .or(() -> JoinCauses.of(path, around, rows))
            .or(() -> around.stream().flatMap(node -> source(node, rows).stream()).findFirst());
    String reason =
        outer.isPresent() && own.isPresent()
            ? outer.get() + ", and " + own.get()
            : outer.or(() -> own).orElse("");
    return reason.isEmpty() ? step(costliest) : reason + " (" + step(costliest) + ")";
  }

  /** Says what a node does with how many rows, over all its runs and processes. */
  private static String step(NodeWork work) {
    PlanNode node = work.node();
    double processes = work.rows().processes();
    NodeWork outer = work.child(Role.OUTER);
    NodeWork inner = work.child(Role.INNER);
    double read = work.read() * (outer == null ? processes : outer.rows().processes());
    double made = work.made() * processes;
    String input = rows(Math.max(read, outer == null ? made : 0)) + " of " + table(work);
    if (outer != null && inner != null) {
      return "joining " + input + " with " + table(inner) + " to make " + CauseWords.count(made);
    }
    return switch (node.operation()) {
      case SORT, INCREMENTAL_SORT -> "sorting " + input;
      case PLAIN_AGGREGATE -> "aggregating " + input;
      case SORTED_AGGREGATE, HASHED_AGGREGATE, GROUP, UNIQUE ->
          "grouping " + input + " into " + CauseWords.count(made);
      case WINDOW -> "computing a window function over " + input;
      case HASH -> "hashing " + input + " for a join";
      case LOCK_ROWS -> "locking " + input;
      case MODIFY_TABLE -> "writing " + input;
      case MATERIALIZE, MEMOIZE -> "going through " + rows(made) + " of " + table(work);
      default -> "reading " + input + (made < read / 2 ? " to keep " + CauseWords.count(made) : "");
    };
  }

  /** Finds a sub-query that is run again for each row, with the costliest node in it. */
  private static Optional<String> subQuery(List<NodeWork> path) {
    for (int i = 0; i + 1 < path.size(); i++) {
      NodeWork inner = path.get(i);
      NodeWork owner = path.get(i + 1);
      if (inner.node().role() == Role.SUB_PLAN && inner.runs() >= WASTE) {
        String filter = owner.node().computed().filter();
        boolean isNotIn =
            !SubPlanUse.isCorrelated(inner.node())
                && (filter.contains("NOT (" + inner.node().subplan() + ")")
                    || filter.contains("NOT (ANY "));
        String each = rows(inner.runs() * owner.rows().processes()) + " of " + table(owner);
        return Optional.of(
            isNotIn
                ? "a NOT IN whose sub-query is too large to hash, and is read for each of " + each
                : "a sub-query that runs for each of " + each);
      }
    }
    return Optional.empty();
  }

  /** Returns the reason, if a node above or below the costliest is why that has so many rows. */
  private static Optional<String> source(NodeWork node, double rows) {
    NodeWork outer = node.child(Role.OUTER);
    Operation operation = node.node().operation();
    if (operation == Operation.LIMIT && outer != null) {
      double skipped =
          (outer.runs() * outer.wanted() * outer.rows().rows() - node.made())
              / Math.max(1, node.runs());
      return Optional.of("a deep OFFSET, whose skipped rows are all read")
          .filter(cause -> skipped >= MANY_ROWS && WASTE * skipped >= outer.made());
    }
    if (node.made() < MANY_ROWS || node.made() * WASTE < rows) {
      return Optional.empty();
    }
    if (node.node().isRecursiveUnion()) {
      return Optional.of("a recursive query that reaches many rows");
    }
    return operation == Operation.FUNCTION_SCAN || node.node().isProjectSet()
        ? Optional.of("a function that returns many rows")
        : Optional.empty();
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
