package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;

/**
 * Bounds what a plan does to its tables, for all of the values that the statement may get, and adds
 * that work up. Rows are counted over all loops.
 */
public interface TableBounds {
  /** A scan's rows, before and after its filter. */
  record Scanned(double read, double returned) {}

  /** Adds a scan, each of whose loops is stopped after the rows that are wanted. */
  Scanned scan(PlanNode scan, double loops, double wanted);

  /**
   * Adds the partitions that these scans of one table leave out for now, and returns their rows.
   */
  double prunedPartitions(List<PlanNode> scans, double loops, double wanted);

  /** Returns how many rows of a scan's table match so many rows of a join's other side. */
  double matches(PlanNode scan, List<Predicate> joinTerms, double rows);

  /** Returns the most elements that an array can have which has so many in the plan. */
  double elements(double planned);

  /** Adds a write of so many rows, with what its foreign keys do. */
  void write(PlanNode write, double rows);

  /** Adds rows that pass through a node. */
  void pass(double rows);

  /** Takes note that the scans that follow may be stopped after so many rows. */
  void mayStopAfter(double rows);
}
