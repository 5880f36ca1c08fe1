package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import java.util.OptionalDouble;

/** A scan of a table: of all of it, along an index, or of the rows in a bitmap. */
final class TableScanRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    return input.sources().scans().estimate(input);
  }

  /** A bitmap index scan gives the rows that the heap scan above it was found to read. */
  @Override
  public NodeRows corrected(NodeRows input, NodeInput all, NodeOutput output) {
    if (input.node().operation() != Operation.BITMAP_INDEX_SCAN || output.evidence() == null) {
      return input;
    }
    double rows = output.read() * all.processes();
    NodeOutput counted = NodeOutput.of(rows, rows).from(null, output.evidence());
    return new NodeRows(input.node(), input.loops(), input.processes(), counted, input.children());
  }

  @Override
  public double done(NodeRun run) {
    NodeRows scan = run.rows();
    if (run.wanted() >= 1 || scan.read() <= scan.rows()) {
      return run.wanted();
    }
    OptionalDouble sampled = scan.indexRowsRead(run.wanted() * scan.rows());
    return sampled.isPresent()
        ? Math.min(1, sampled.getAsDouble() / Math.max(1, scan.read()))
        : run.doneIfEven();
  }

  @Override
  public double bound(NodeBound bound) {
    TableBounds.Scanned scanned =
        bound.walk().tables().scan(bound.node(), bound.loops(), bound.wanted());
    bound.runSubPlans(scanned.read());
    return scanned.returned();
  }
}
