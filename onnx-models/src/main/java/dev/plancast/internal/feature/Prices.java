package dev.plancast.internal.feature;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.work.NodeWork;
import java.util.List;
import java.util.Map;

/**
 * What each kind of work costs in each operation, as a factor on its {@link WorkKind starting
 * price}. No factor is negative, so more work never takes less time. Immutable.
 *
 * @param operations empty, or else with every operation
 * @param parallel the factor on all work that parallel workers share
 * @param spread the mean error of the log of the labels' times, at these prices alone
 */
public record Prices(Map<Operation, OfOperation> operations, double parallel, double spread) {
  /**
   * The prices of a model that has none of its own, so that its network sets them without limit.
   */
  public static final Prices NONE = new Prices(Map.of(), 1, 1);

  /** The network may move a price this far where the samples counted a node's rows exactly. */
  private static final double LEAST_CORRECTION = 2;

  /** It may move it this many times further where the rows are the planner's. */
  private static final double UNCOUNTED_CORRECTION = 3;

  /** Stands for no limit, and keeps a corrected price finite. */
  private static final double ANY_CORRECTION = 1e12;

  /**
   * One operation's prices.
   *
   * @param longestMillis the most time that such a node took in any label, which is 0 if none had
   *     one
   */
  public record OfOperation(List<Double> factors, double longestMillis) {}

  /** What a node's prices depend on. See {@link NodeWork#uncertainty}. */
  public record Subject(Operation operation, boolean parallel, double uncertainty) {
    public static Subject of(NodeWork work) {
      return new Subject(work.node().operation(), work.rows().processes() > 1, work.uncertainty());
    }
  }

  public boolean areFitted() {
    return !operations.isEmpty();
  }

  public double factor(Operation operation, int kind) {
    OfOperation own = operations.get(operation);
    return own == null ? 1 : own.factors.get(kind);
  }

  /** Turns a node's amounts of work from starting prices into these. */
  public float[] apply(Subject node, float[] amounts) {
    double shared = node.parallel ? parallel : 1;
    float[] millis = new float[amounts.length];
    for (int kind = 0; kind < millis.length; kind++) {
      millis[kind] = (float) (amounts[kind] * shared * factor(node.operation, kind));
    }
    return millis;
  }

  /**
   * Returns the largest factor by which the network may correct a node's prices, either way. It is
   * smaller where the rows were counted well, and nears 1 far beyond the labels.
   */
  public double mostCorrection(Subject node, float[] millis) {
    OfOperation own = operations.get(node.operation);
    if (own == null) {
      return ANY_CORRECTION;
    }
    double total = 0;
    for (float part : millis) {
      total += part;
    }
    double trust =
        own.longestMillis == 0 ? 0 : 1 / (1 + Math.log(Math.max(1, total / own.longestMillis)));
    return Math.pow(LEAST_CORRECTION * Math.pow(UNCOUNTED_CORRECTION, node.uncertainty), trust);
  }

  /** Bends a factor so that 1 stays 1, and none passes a limit in either direction. */
  public static double limited(double factor, double most) {
    double finite = factor < ANY_CORRECTION ? factor : ANY_CORRECTION;
    return (1 + most * finite) / (most + finite);
  }
}
