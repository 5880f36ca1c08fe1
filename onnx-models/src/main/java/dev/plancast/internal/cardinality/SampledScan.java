package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Works out the rows of one scan of a table that has a sample, and the rows that it reads. */
final class SampledScan {

  private final NodeInput input;
  private final Table table;
  private final Partitions.Part part;
  private final Growth growth;
  private final Counts counts;
  private final ScanTerms terms;
  private final GivenKeys keys;
  private final NodeOutput planned;

  /** The planner's figure for all processes and partitions together. */
  private final double plannerRows;

  /** Prepares a scan of a table, or of one partition of the table that was sampled. */
  SampledScan(
      NodeInput input,
      Table table,
      Partitions.Part part,
      Growth growth,
      GivenKeys keys,
      NodeOutput planned) {
    this.keys = keys;
    this.planned = planned;
    this.input = input;
    this.table = table;
    this.part = part;
    this.growth = growth;
    this.counts = input.sources().counts();
    this.terms = new ScanTerms(input.node(), keys.conditions(), table);
    this.plannerRows = planned.rows() * input.processes() / part.share();
  }

  /** Takes the share of the table that the index has, which is 1 unless it is partial. */
  NodeOutput output(double indexed) {
    double plannedRead = planned.read();
    SampleFilters.Result passed =
        counts
            .filters()
            .apply(part.sample(), terms.filters(), terms.hasJoins() ? Double.NaN : plannerRows);
    LogicalPlan shape =
        keys.close(LogicalPlan.of(part.alias(), passed.selection(), terms.joins(part.alias())));
    int unjudged = terms.foreign() + passed.unjudged();
    Count count = counts.perLoop(shape, input.context().outer());

    double scale = part.share();
    Count evidence = null;
    if (count != null && plannerKnowsBetter(count.times(indexed), unjudged)) {
      scale *= plannerRows / count.rows();
    } else if (count != null) {
      scale *= indexed * growth.shareOfGrowth(shape, terms, count.rows(), plannerRows);
      evidence = count.times(scale);
    }
    double rows = evidence == null ? planned.rows() : evidence.rows() / input.processes();
    double read =
        count == null
            ? plannedRead
            : countedRead(indexed).orElse(evidence == null ? plannedRead : 0);
    boolean ordered =
        evidence != null && unjudged == 0 && indexed == 1 && !terms.hasJoins() && part.scans() == 1;
    double ceiling = terms.ceiling() * keys.keys();
    return NodeOutput.of(
            rows,
            Math.max(
                Math.min(rows, ceiling), readsWholePartition() ? partitionRows(plannedRead) : read))
        .within(0, ceiling)
        .withUnjudged(unjudged)
        .from(shape.scaled(scale), evidence)
        .withScan(
            new NodeOutput.Scan(
                table, passed.selection(), () -> ordered ? order(passed.selection()) : null));
  }

  /** It does if a condition that samples can't judge leaves fewer rows, or the table has grown. */
  private boolean plannerKnowsBetter(Count count, int unjudged) {
    return (unjudged > 0 && count.rows() > plannerRows)
        || growth.hasOutgrown(part.sample(), terms, count.rows(), plannerRows);
  }

  private boolean readsWholePartition() {
    return input.node().operation() == Operation.SEQ_SCAN
        && !table.name().equals(part.sample().table().name());
  }

  private double partitionRows(double otherwise) {
    double rows = table.rows() * growth.of(table.name()) / input.processes();
    return rows > 0 ? rows : otherwise;
  }

  /** Counts the rows that the scan gives to its filter, if there is one and samples can tell. */
  private OptionalDouble countedRead(double indexed) {
    MatchingRows fetched = readsWholePartition() ? null : fetched();
    Count all =
        fetched == null ? null : counts.perLoop(fetchedShape(fetched), input.context().outer());
    return all == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(indexed * all.rows() * part.share() / input.processes());
  }

  private LogicalPlan fetchedShape(MatchingRows fetched) {
    LogicalPlan shape = LogicalPlan.of(part.alias(), fetched, terms.accessJoins(part.alias()));
    return keys.conditions().access().equals(input.node().conditions().access())
        ? shape
        : keys.close(shape);
  }

  private @Nullable IndexOrder order(MatchingRows passed) {
    MatchingRows fetched = fetched();
    return fetched == null ? null : IndexOrder.of(input.node(), table, terms, fetched, passed);
  }

  /** Returns the sampled rows that reach the filter, if there is one and samples can tell. */
  private @Nullable MatchingRows fetched() {
    if (input.node().conditions().filter().conjuncts().isEmpty() || terms.hasForeignAccess()) {
      return null;
    }
    Table root = part.sample().table();
    List<Predicate> access = new ArrayList<>(terms.filters());
    // A condition on the partition key has already narrowed the scan, by pruning.
    access.removeIf(term -> !terms.isAccess(term) && !Partitions.isOnKey(term, root));
    SampleFilters.Result fetched = counts.filters().apply(part.sample(), access, Double.NaN);
    return fetched.unjudged() == 0 ? fetched.selection() : null;
  }
}
