package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.sample.TableSample;

/** Works out the rows of a scan of a table. For one plan. */
final class ScanRule {

  private final Samples samples;
  private final Partitions partitions;
  private final Counts counts;

  ScanRule(Samples samples, Partitions partitions, Counts counts) {
    this.samples = samples;
    this.partitions = partitions;
    this.counts = counts;
  }

  NodeOutput estimate(NodeInput input) {
    PlanNode node = input.node();
    Partitions.Part part = partitions.of(node);
    Table table = samples.table(node.target());
    if (part != null) {
      return sampled(input, table == null ? part.sample().table() : table, part);
    }
    if (table == null) {
      return NodeOutput.of(input.plannedRows(), plannedRead(input));
    }
    TableSample sample = samples.of(table);
    return sample == null || sample.size() == 0
        ? planned(input, new ScanTerms(node, table), table)
        : sampled(input, table, new Partitions.Part(sample, node.target().alias(), 1, 1));
  }

  /** Gives a bitmap index scan the rows that the heap scan above it was found to read. */
  static NodeRows bitmap(NodeRows child, NodeInput heapScan, NodeOutput output) {
    if (child.node().operation() != Operation.BITMAP_INDEX_SCAN || output.evidence() == null) {
      return child;
    }
    double rows = output.read() * heapScan.processes();
    NodeOutput counted = NodeOutput.of(rows, rows).from(null, output.evidence());
    return new NodeRows(child.node(), child.loops(), child.processes(), counted, child.children());
  }

  private static NodeOutput planned(NodeInput input, ScanTerms terms, Table table) {
    return NodeOutput.of(input.plannedRows(), plannedRead(input))
        .within(0, terms.ceiling())
        .withScan(new NodeOutput.Scan(table, null, () -> null));
  }

  private static double plannedRead(NodeInput input) {
    NodeRows bitmap = input.outer();
    double read = bitmap == null ? 0 : bitmap.rows() / input.processes();
    if (input.node().operation() == Operation.SEQ_SCAN) {
      double cost =
          input.node().planned().totalCost() - NodeRows.penalty(input.node(), input.children());
      read = cost / PlannerCosts.SEQUENTIAL_ROW;
    }
    return Math.max(input.plannedRows(), read);
  }

  private NodeOutput sampled(NodeInput input, Table table, Partitions.Part part) {
    return new SampledScan(input, table, part, samples.growth(), counts).output(plannedRead(input));
  }
}
