package dev.plancast.internal.plan;

import java.util.regex.Pattern;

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

  /** The share of rows that an equality is taken to keep, without statistics. */
  public static final double EQUAL_SHARE = 0.005;

  /** {@code parallel_setup_cost}, for starting workers. */
  public static final double WORKERS = 1000;

  /** How many rounds a recursive query is taken to have, and how many elements an unknown array. */
  public static final double ASSUMED_COUNT = 10;

  /** What is added to the cost of a node that a setting has turned off. */
  public static final double DISABLED = 1e10;

  /** These are declared to cost a hundred operators. */
  private static final Pattern COSTLY_CALL = Pattern.compile("to_tsvector\\(|ts_headline\\(");

  private PlannerCosts() {}

  /** Returns what is charged for a printed expression beyond its ordinary operators. */
  public static double ofCostlyCalls(String expression) {
    return 100 * OPERATOR * (double) COSTLY_CALL.matcher(expression).results().count();
  }
}
