package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.plan.SubPlanUse;
import dev.plancast.internal.sample.TableSample;
import org.jspecify.annotations.Nullable;

/** Works out the rows that a scan of a table gives, and those that it reads. Immutable. */
public final class ScanRows {
  /** The planner takes a test of a sub-plan's result to keep half of the rows. */
  private static final double ROWS_PER_KEPT_ROW = 2;

  /**
   * A scan without any condition that gives less than this share of its table has a partial index.
   */
  private static final double PARTIAL_SHARE = 0.5;

  private final Samples samples;

  ScanRows(Samples samples) {
    this.samples = samples;
  }

  public NodeOutput estimate(NodeInput input) {
    PlanNode node = input.node();
    Partitions.Part part = input.sources().partitions().of(node);
    Table table = samples.table(node.target());
    TableSample sample = table == null ? null : samples.of(table);
    table =
        table == null
            ? input.sources().plan().statistics().table(node.target()).orElse(null)
            : table;
    if (part == null && sample != null && sample.size() > 0) {
      part = new Partitions.Part(sample, node.target().alias(), 1, 1);
    }
    GivenKeys keys = new GivenKeys(input);
    double indexed = indexedShare(input, table);
    double read = plannedRead(input, table, indexed);
    // Only an index reads more rows for more keys.
    double all =
        table == null || table.rows() == 0 ? Context.MOST_ROWS : table.rows() / input.processes();
    boolean searched = !keys.conditions().access().conjuncts().isEmpty();
    read = searched ? Math.min(Math.max(read, all), read * keys.onPlanned()) : read;
    NodeOutput output = NodeOutput.of(Math.min(read, input.plannedRows() * keys.onPlanned()), read);
    if (part != null) {
      Table known = table == null ? part.sample().table() : table;
      output = new SampledScan(input, known, part, samples.growth(), keys, output).output(indexed);
    } else if (table != null) {
      output =
          output
              .within(0, new ScanTerms(node, node.conditions(), table).ceiling())
              .withScan(new NodeOutput.Scan(table, null, () -> null));
    }
    NodeOutput.Scan scan = output.scan();
    if (scan != null) {
      input
          .sources()
          .functions()
          .addScan(part == null ? node.target().alias() : part.alias(), scan);
    }
    return output;
  }

  /** Returns the share of the table that a scan's index has. A plan omits a partial one's WHERE. */
  private static double indexedShare(NodeInput input, @Nullable Table table) {
    PlanNode node = input.node();
    if (!node.walksIndex()) {
      return 1;
    }
    double planned =
        table == null || table.rows() == 0
            ? 1
            : input.plannedRows() * input.processes() / table.rows();
    boolean unconditional = !node.hasFilter() && node.conditions().access().conjuncts().isEmpty();
    return unconditional && planned < PARTIAL_SHARE
        ? planned
        : input
            .sources()
            .plan()
            .statistics()
            .partialIndexes()
            .getOrDefault(node.target().index(), 1.0);
  }

  /** Returns the rows that one whole run reads, where no sample tells. */
  private double plannedRead(NodeInput input, @Nullable Table table, double indexed) {
    PlanNode node = input.node();
    NodeRows bitmap = input.outer();
    if (bitmap != null) {
      return Math.max(input.plannedRows(), bitmap.rows() / input.processes());
    } else if (!node.hasFilter()) {
      return input.plannedRows();
    } else if (!node.conditions().access().conjuncts().isEmpty()) {
      // Fetching a row costs anything up to a page, but a sub-plan that tests it outweighs that.
      boolean tested =
          node.children().stream()
              .anyMatch(
                  child ->
                      child.role() == Role.SUB_PLAN
                          && SubPlanUse.isInFilter(node, child)
                          && SubPlanUse.of(node, child) == SubPlanUse.PER_ROW);
      return Math.max(input.plannedRows(), tested ? byCost(input) : 0);
    }
    boolean sized =
        table != null && table.rows() > 0 && samples.growth().leavesUsable(table.name());
    double all =
        table != null && sized
            ? indexed * table.rows() * samples.growth().of(table.name()) / input.processes()
            : byCost(input);
    return Math.max(input.plannedRows(), all);
  }

  /** Returns the size of a table that only the cost of reading all of it shows. */
  private static double byCost(NodeInput input) {
    PlanNode node = input.node();
    double cost = node.planned().totalCost() - node.planned().startupCost();
    double rowCost = node.walksIndex() ? PlannerCosts.INDEXED_ROW : PlannerCosts.SEQUENTIAL_ROW;
    rowCost += PlannerCosts.ofCostlyCalls(node.computed().filter());
    for (PlanNode child : node.children()) {
      SubPlanUse use =
          child.role() == Role.SUB_PLAN ? SubPlanUse.of(node, child) : SubPlanUse.UNUSED;
      if (use == SubPlanUse.PER_ROW && SubPlanUse.isInFilter(node, child)) {
        rowCost += SubPlanUse.runCost(child);
      } else if (use == SubPlanUse.PER_ROW) {
        cost -= SubPlanUse.runCost(child) * input.plannedRows();
      } else if (use == SubPlanUse.HASHED
          && node.planned().startupCost() < child.planned().totalCost()) {
        // The cost is that of a form of the sub-plan which runs for each row, and isn't shown.
        return input.plannedRows() * ROWS_PER_KEPT_ROW;
      }
    }
    return cost / rowCost;
  }
}
