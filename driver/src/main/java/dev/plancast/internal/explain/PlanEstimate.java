package dev.plancast.internal.explain;

import dev.plancast.Estimate;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.plan.PlanNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An estimate. Immutable.
 *
 * @param causeText empty if the plan shows no cause of its cost
 * @param uncorrected the model's own estimate, if earlier runs have corrected this one
 */
public record PlanEstimate(
    double rows,
    double rowsProcessed,
    double millis,
    double millisLow,
    double millisHigh,
    Source source,
    double plannerRows,
    double plannerCost,
    String causeText,
    List<Node> nodes,
    @Nullable PlanEstimate uncorrected)
    implements Estimate, Serializable {

  public static PlanEstimate of(Prediction prediction) {
    List<Node> nodes = new ArrayList<>(prediction.nodes().size());
    for (Prediction.Node node : prediction.nodes()) {
      nodes.add(NodeFigures.of(node));
    }
    Source source =
        switch (prediction.basis()) {
          case MODEL -> Source.MODEL;
          case BUILTIN -> Source.BUILTIN;
          case PLANNER -> Source.PLANNER;
        };
    return new PlanEstimate(
        prediction.rows(),
        prediction.rowsProcessed(),
        prediction.millis(),
        prediction.millisLow(),
        prediction.millisHigh(),
        source,
        prediction.plannerRows(),
        prediction.plannerCost(),
        prediction.cause(),
        List.copyOf(nodes),
        null);
  }

  /** Adds up estimates. The source is that of the costliest. */
  public static PlanEstimate sum(List<PlanEstimate> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    PlanEstimate costliest = parts.get(0);
    List<Node> nodes = new ArrayList<>();
    for (PlanEstimate part : parts) {
      costliest = part.millis > costliest.millis ? part : costliest;
      nodes.addAll(part.nodes);
    }
    return new PlanEstimate(
        parts.stream().mapToDouble(PlanEstimate::rows).sum(),
        parts.stream().mapToDouble(PlanEstimate::rowsProcessed).sum(),
        parts.stream().mapToDouble(PlanEstimate::millis).sum(),
        parts.stream().mapToDouble(PlanEstimate::millisLow).sum(),
        parts.stream().mapToDouble(PlanEstimate::millisHigh).sum(),
        costliest.source,
        parts.stream().mapToDouble(PlanEstimate::plannerRows).sum(),
        parts.stream().mapToDouble(PlanEstimate::plannerCost).sum(),
        costliest.causeText,
        List.copyOf(nodes),
        parts.stream().anyMatch(part -> part.uncorrected != null)
            ? sum(parts.stream().map(PlanEstimate::fromModel).toList())
            : null);
  }

  /** Returns the estimate as the model made it. */
  public PlanEstimate fromModel() {
    return uncorrected == null ? this : uncorrected;
  }

  /** Returns these figures as earlier runs have corrected them. */
  public PlanEstimate observed(double newRows, double newMillis, double low, double high) {
    boolean follows = rowsProcessed == rows || newRows > Math.max(rows, rowsProcessed);
    return new PlanEstimate(
        newRows,
        follows ? newRows : rowsProcessed,
        newMillis,
        low,
        high,
        Source.OBSERVED,
        plannerRows,
        plannerCost,
        causeText,
        scaled(rows, newMillis / millis, 1).nodes,
        fromModel());
  }

  /** Returns the estimate for so many runs. */
  public PlanEstimate times(double runs) {
    return runs == 1 ? this : scaled(rows * runs, runs, runs);
  }

  /** Returns the estimate for a run that the server stops after so many rows. */
  public PlanEstimate stoppedAt(int maxRows, PlanNode.Planned root) {
    if (rows <= maxRows) {
      return this;
    }
    double startup = root.totalCost() > 0 ? Math.min(1, root.startupCost() / root.totalCost()) : 0;
    return scaled(maxRows, startup + (1 - startup) * maxRows / rows, 1);
  }

  private PlanEstimate scaled(double newRows, double work, double planner) {
    List<Node> scaled = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      scaled.add(NodeFigures.of(node, node.millis() * work));
    }
    return new PlanEstimate(
        newRows,
        rowsProcessed * work,
        millis * work,
        millisLow * work,
        millisHigh * work,
        source,
        plannerRows * planner,
        plannerCost * planner,
        causeText,
        List.copyOf(scaled),
        uncorrected == null
            ? null
            : uncorrected.scaled(Math.min(newRows, uncorrected.rows * planner), work, planner));
  }

  @Override
  public Optional<String> cause() {
    return Optional.of(causeText).filter(text -> !text.isEmpty());
  }

  @Override
  public String toString() {
    return MessageText.cost(millis, rows)
        + " ("
        + MessageText.millis(millisLow)
        + " to "
        + MessageText.millis(millisHigh)
        + ", "
        + source
        + ")";
  }
}
