package dev.plancast.training.evaluate;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import java.util.List;
import java.util.OptionalDouble;

/** Trials with chosen figures. PostgreSQL always expects 10 rows. */
public final class Trials {

  private Trials() {}

  public static Plan plan(double cost, double rows, double millis) {
    return PlanParser.parse(
        """
        [{"Plan": {"Node Type": "Seq Scan", "Total Cost": %s, "Plan Rows": 10, "Actual Rows": %s,
          "Actual Loops": 1}, "Execution Time": %s}]
        """
            .formatted(cost, rows, millis));
  }

  /**
   * Makes a trial whose cost is in proportion to its time, with an interval of twice either way.
   */
  public static Trial trial(
      String name, double rows, double trueRows, double millis, double trueMillis) {
    EstimateFigures.Node node = new EstimateFigures.Node(0, "Seq Scan", name, "", rows, 10, millis);
    EstimateFigures forecast =
        new EstimateFigures(
            rows,
            rows,
            millis,
            millis / 2,
            millis * 2,
            "model",
            10,
            100 * trueMillis,
            "",
            List.of(node));
    return new Trial(
        name, forecast, plan(100 * trueMillis, trueRows, trueMillis), OptionalDouble.empty());
  }
}
