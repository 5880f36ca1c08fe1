package dev.plancast.internal.plan;

/** The planner's default charges, by which a node's cost shows figures that a plan leaves out. */
public final class PlannerCosts {

  /** {@code cpu_tuple_cost}, for each row that a node handles. */
  public static final double ROW = 0.01;

  /** {@code cpu_operator_cost}, for each function, test or key on a row. */
  public static final double OPERATOR = 0.0025;

  /** A typical row of a sequential scan, with its share of a page. */
  public static final double SEQUENTIAL_ROW = 0.025;

  /** A typical row of a scan of a whole index. */
  public static final double INDEXED_ROW = 0.04;

  /** What is added to the cost of a node that a setting has turned off. */
  public static final double DISABLED = 1e10;

  private PlannerCosts() {}
}
