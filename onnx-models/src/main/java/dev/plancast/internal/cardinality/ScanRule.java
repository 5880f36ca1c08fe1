package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the rows of a scan of a table. For one plan. */
final class ScanRule {

  private final Samples samples;
  private final Partitions partitions;
  private final Counts counts;
  private final SampleFilters filters;

  ScanRule(Samples samples, Partitions partitions, Counts counts) {
    this.samples = samples;
    this.partitions = partitions;
    this.counts = counts;
    this.filters = counts.filters();
  }

  NodeOutput estimate(NodeInput input) {
    PlanNode node = input.node();
    Partitions.Part part = partitions.of(node);
    Table table = samples.table(node.target());
    NodeOutput output;
    if (part != null) {
      output = sampled(input, table == null ? part.sample().table() : table, part);
    } else if (table != null) {
      TableSample sample = samples.of(table);
      output =
          sample == null || sample.size() == 0
              ? planned(input, new ScanTerms(node, table), table)
              : sampled(input, table, new Partitions.Part(sample, node.target().alias(), 1, 1));
    } else {
      output = NodeOutput.of(input.plannedRows(), plannedRead(input));
    }
    return output;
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
        .withScan(new NodeOutput.Scan(table, null, null));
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
    PlanNode node = input.node();
    ScanTerms terms = new ScanTerms(node, table);
    double plannerRows = input.plannedRows() * input.processes() / part.share();
    SampleFilters.Result passed =
        filters.apply(part.sample(), terms.filters(), terms.hasJoins() ? Double.NaN : plannerRows);
    Shape shape = Shape.of(part.alias(), passed.selection(), terms.joins(part.alias()));
    int unjudged = terms.foreign() + passed.unjudged();
    Count count = counts.perLoop(shape, input.context().outer());
    // The planner's figure is at least 1 for each partition, and for each loop.
    double rows = input.plannedRows();
    Count evidence = null;
    double scale = part.share();
    if (count != null) {
      boolean plannerIsRight =
          (unjudged > 0 && count.rows() > plannerRows)
              || samples.growth().hasOutgrown(part.sample(), terms, count.rows(), plannerRows);
      if (plannerIsRight) {
        scale *= plannerRows / count.rows();
      } else {
        scale *= samples.growth().shareOfGrowth(shape, terms, count.rows(), plannerRows);
        evidence = count.times(scale);
        rows = evidence.rows() / input.processes();
      }
    }
    SampleFilters.Result fetched = fetched(node, terms, part);
    double read = plannedRead(input);
    if (node.operation() == Operation.SEQ_SCAN
        && !table.name().equals(part.sample().table().name())) {
      // A partition is read whole, whatever its share of the rows that pass.
      double own = table.rows() * samples.growth().of(table.name()) / input.processes();
      read = own > 0 ? own : read;
    } else if (count != null) {
      Count all =
          fetched == null
              ? null
              : counts.perLoop(
                  Shape.of(part.alias(), fetched.selection(), terms.accessJoins(part.alias())),
                  input.context().outer());
      double unknown = evidence == null ? read : 0;
      read = all == null ? unknown : all.rows() * part.share() / input.processes();
    }
    IndexOrder order =
        evidence == null || fetched == null || unjudged > 0 || terms.hasJoins() || part.scans() > 1
            ? null
            : IndexOrder.of(node, table, terms, fetched.selection(), passed.selection());
    return NodeOutput.of(rows, Math.max(Math.min(rows, terms.ceiling()), read))
        .within(0, terms.ceiling())
        .withUnjudged(unjudged)
        .from(shape.scaled(scale), evidence)
        .withScan(new NodeOutput.Scan(table, passed.selection(), order));
  }

  /** Returns the rows that the scan gives to its filter, if there is one and samples can tell. */
  private SampleFilters.@Nullable Result fetched(
      PlanNode node, ScanTerms terms, Partitions.Part part) {
    if (node.conditions().filter().conjuncts().isEmpty() || terms.hasForeignAccess()) {
      return null;
    }
    Table root = part.sample().table();
    List<Predicate> access = new ArrayList<>(terms.filters());
    // A condition on the partition key has already narrowed the scan, by pruning.
    access.removeIf(term -> !terms.isAccess(term) && !Partitions.isOnKey(term, root));
    SampleFilters.Result fetched = filters.apply(part.sample(), access, Double.NaN);
    return fetched.unjudged() == 0 ? fetched : null;
  }
}
