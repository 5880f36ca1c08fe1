package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.rule.NodeRules;
import dev.plancast.internal.work.Causes;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Gathers the figures of a plan's nodes into one prediction. For one thread. */
final class PredictionBuilder {

  private static final double LEAST_MILLIS = 0.001;
  private static final double MOST = 1e18;

  /**
   * The share of the rows' uncertainty that is added to the spread which the network has learned.
   */
  private static final double ROWS_TO_TIME = 0.25;

  /** The bad case's cause is named if it takes this many times as long as expected. */
  private static final double NOTABLE_BAD_CASE = 2;

  /** The times of one tree's nodes: their sum, and which is the longest. */
  private static final class Times {
    final NodeWork root;
    NodeWork costliest;
    double longest;
    double sum;

    Times(NodeWork root) {
      this.root = root;
      this.costliest = root;
    }

    void add(NodeWork work, double millis) {
      sum += millis;
      if (millis > longest) {
        longest = millis;
        costliest = work;
      }
    }

    String cause() {
      return Causes.of(root, costliest, longest);
    }
  }

  private final Plan plan;
  private final List<Prediction.Node> nodes = new ArrayList<>();
  private final IdentityHashMap<PlanNode, Double> totalRows = new IdentityHashMap<>();
  private final Times expected;
  private final Times badCase;
  private double uncertainMillis;
  private double pages;

  PredictionBuilder(Plan plan, WorkEstimate work) {
    this.plan = plan;
    this.expected = new Times(work.expected());
    this.badCase = new Times(work.badCase());
  }

  /** Adds a node, a parent before its children. */
  void add(NodeWork work, int depth, double rows, double millis) {
    double bounded = work.rows().bounded(finite(rows));
    nodes.add(new Prediction.Node(work.node(), depth, bounded, finite(millis)));
    totalRows.put(work.node(), bounded * work.rows().processes());
    expected.add(work, finite(millis));
    pages += work.pages();
    uncertainMillis += finite(millis) * work.uncertainty();
  }

  /** Adds a node's time in the plan's bad case. */
  void addBadCase(NodeWork work, double millis) {
    badCase.add(work, finite(millis));
  }

  Prediction build(Prediction.Basis basis, Calibration calibration, double learnedSpread) {
    double millis = Math.max(LEAST_MILLIS, expected.sum);
    double spread = Math.hypot(learnedSpread, ROWS_TO_TIME * uncertainMillis / millis);
    PlanNode result = PlanTop.result(plan.root());
    // What a plan doesn't show may take no time, or any.
    boolean unknown = NodeRules.unknownPart(plan).isPresent();
    // Rows that are changed count wherever in the statement that happens.
    List<PlanNode> changed = plan.changesRows() ? plan.changedRowSources() : List.of();
    double changedRows = 0;
    double plannedChanges = 0;
    for (PlanNode source : changed) {
      changedRows += totalRows.getOrDefault(source, 0.0);
      plannedChanges += source.planned().rows();
    }
    return new Prediction(
        Math.rint(Math.max(changedRows, totalRows.getOrDefault(result, 0.0))),
        Math.rint(
            Math.max(changedRows, totalRows.getOrDefault(PlanTop.processed(plan.root()), 0.0))),
        millis,
        unknown ? LEAST_MILLIS : calibration.low(millis, finite(spread)),
        unknown
            ? MOST
            : finite(
                Math.max(badCase.sum, calibration.high(millis, finite(spread)))
                    + pages * plan.statistics().diskMillis()),
        finite(spread),
        basis,
        Math.max(plannedChanges, result.planned().rows()),
        plan.root().planned().totalCost(),
        cause(),
        List.copyOf(nodes));
  }

  private String cause() {
    String likely = expected.cause();
    String possible =
        likely.isEmpty() && badCase.sum > NOTABLE_BAD_CASE * expected.sum ? badCase.cause() : "";
    return possible.isEmpty() ? likely : "in the bad case " + possible;
  }

  private static double finite(double value) {
    return value < MOST ? Math.max(0, value) : MOST;
  }
}
