package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.work.HiddenCost;
import java.util.List;

/**
 * All that is known of one kind of plan node. A walk asks for its rows on the way up, and for its
 * work on the way down, once as it is likely and once in the bad case. It also bounds both for all
 * of a statement's values. The defaults describe a node that streams its one input. A rule holds no
 * state.
 */
public interface NodeRule {
  /** The bytes that PostgreSQL adds to each row that it holds in memory. */
  double ROW_HEADER_BYTES = 32;

  /** Returns the rows that the node would give if all were asked for. */
  default NodeOutput rows(NodeInput input) {
    return input.scaled();
  }

  /** Returns where an input runs, given the rows of the inputs before it. */
  default Context contextOf(PlanNode input, NodeInput before) {
    return before.context();
  }

  /** Returns an input as the node's own rows show it to be. */
  default NodeRows corrected(NodeRows input, NodeInput all, NodeOutput output) {
    return input;
  }

  /** Tells whether the node reads all of its input before it gives its first row. */
  default boolean blocks(PlanNode node) {
    return false;
  }

  /** Returns the share of its input that the node reads to give the share that is wanted. */
  default double done(NodeRun run) {
    return blocks(run.node()) ? 1 : run.doneIfEven();
  }

  /** Returns the rows that the node takes in over all runs, from its table or its outer side. */
  default double read(NodeRun run, double done) {
    return run.runs() * done * run.rows().read();
  }

  /** Returns what the node asks of each of its inputs, in their order. */
  default List<Demand> demands(NodeRun run, double done) {
    return run.inputs().stream().map(input -> new Demand(run.runs(), done)).toList();
  }

  /** Returns on how many rows the node's filter is tested. */
  default double tested(NodeRun run, double read) {
    return read;
  }

  /** Returns how often the node compares or hashes its keys. */
  default double comparisons(NodeRun run, double read) {
    return read;
  }

  /** Returns the size of what one run keeps, or looks its rows up in. */
  default double bytesHeld(NodeRun run) {
    return 0;
  }

  /** Returns the pages that the node may have to seek on disk, over all runs and processes. */
  default double pages(NodeRun run, double done) {
    return 0;
  }

  /** Returns the time that the node spends on changing rows. */
  default HiddenCost writing(NodeRun run) {
    return HiddenCost.NONE;
  }

  /**
   * Adds the most work that the node and its inputs do for any values, and returns its most rows. A
   * rule that doesn't say has no bound.
   */
  default double bound(NodeBound bound) {
    return bound.handle(NodeBound.NONE);
  }

  /** Returns the size of all of a node's rows in memory. */
  static double bytesOf(NodeRows node) {
    return node.rows() * (node.node().planned().width() + ROW_HEADER_BYTES);
  }
}
