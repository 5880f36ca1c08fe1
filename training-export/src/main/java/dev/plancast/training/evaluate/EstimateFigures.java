package dev.plancast.training.evaluate;

import dev.plancast.Estimate;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.plan.PlanNode;
import java.util.List;
import java.util.Locale;

/**
 * An estimate's figures, whether the driver gave them or a scorer did. Immutable.
 *
 * @param cause why the plan is costly, or empty
 * @param nodes every node of the plan, a parent before its children
 */
public record EstimateFigures(
    double rows,
    double rowsProcessed,
    double millis,
    double millisLow,
    double millisHigh,
    String source,
    double plannerRows,
    double plannerCost,
    String cause,
    List<Node> nodes) {

  /** The figures for one node: the rows of one loop, and its own share of the time. */
  public record Node(
      int depth,
      String type,
      String relation,
      String index,
      double rows,
      double plannerRows,
      double millis) {}

  public static EstimateFigures of(Estimate e) {
    return new EstimateFigures(
        e.rows(),
        e.rowsProcessed(),
        e.millis(),
        e.millisLow(),
        e.millisHigh(),
        lower(e.source()),
        e.plannerRows(),
        e.plannerCost(),
        e.cause().orElse(""),
        e.nodes().stream().map(EstimateFigures::node).toList());
  }

  public static EstimateFigures of(Prediction p) {
    return new EstimateFigures(
        p.rows(),
        p.rowsProcessed(),
        p.millis(),
        p.millisLow(),
        p.millisHigh(),
        lower(p.basis()),
        p.plannerRows(),
        p.plannerCost(),
        p.cause(),
        p.nodes().stream().map(EstimateFigures::node).toList());
  }

  private static Node node(Estimate.Node n) {
    return new Node(
        n.depth(), n.type(), n.relation(), n.index(), n.rows(), n.plannerRows(), n.millis());
  }

  private static Node node(Prediction.Node n) {
    PlanNode plan = n.node();
    return new Node(
        n.depth(),
        plan.type(),
        plan.target().relation(),
        plan.target().index(),
        n.rows(),
        plan.planned().rows(),
        n.millis());
  }

  private static String lower(Enum<?> source) {
    return source.name().toLowerCase(Locale.ROOT);
  }
}
