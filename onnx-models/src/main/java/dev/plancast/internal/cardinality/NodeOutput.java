package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a rule works out for one node. See {@link NodeRows} for the figures. Immutable.
 *
 * @param shape what the node computes, where samples can count it
 */
public record NodeOutput(
    double rows,
    double read,
    double floor,
    double ceiling,
    int unjudged,
    @Nullable Count evidence,
    @Nullable LogicalPlan shape,
    @Nullable Scan scan) {

  /**
   * What is known of a scan besides its rows.
   *
   * @param order found on demand, since only a scan that stops early needs it
   */
  record Scan(
      Table table, @Nullable MatchingRows selection, Supplier<@Nullable IndexOrder> order) {}

  public static NodeOutput of(double rows, double read) {
    return new NodeOutput(rows, read, 0, Double.POSITIVE_INFINITY, 0, null, null, null);
  }

  public NodeOutput within(double least, double most) {
    return new NodeOutput(rows, read, least, most, unjudged, evidence, shape, scan);
  }

  public NodeOutput withUnjudged(int conditions) {
    return new NodeOutput(rows, read, floor, ceiling, conditions, evidence, shape, scan);
  }

  public NodeOutput from(@Nullable LogicalPlan counted, @Nullable Count count) {
    return new NodeOutput(rows, read, floor, ceiling, unjudged, count, counted, scan);
  }

  NodeOutput withScan(Scan known) {
    return new NodeOutput(rows, read, floor, ceiling, unjudged, evidence, shape, known);
  }
}
