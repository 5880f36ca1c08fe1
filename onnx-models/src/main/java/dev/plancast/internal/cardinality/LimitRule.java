package dev.plancast.internal.cardinality;

import java.util.OptionalDouble;

/** Works out the rows of a LIMIT. */
final class LimitRule {

  private LimitRule() {}

  /**
   * A plan doesn't print the count, but shows it wherever it cuts the planner's figure.
   *
   * @param count the count, if the statement's text gives it
   */
  static NodeOutput estimate(NodeInput input, OptionalDouble count) {
    NodeRows outer = input.outer();
    if (outer == null) {
      return input.scaled();
    }
    double planned = input.plannedRows();
    boolean cuts = planned < outer.node().planned().rows();
    // An OFFSET, or a count that a subquery gives, shows as a cost before the first row.
    boolean unsure = input.node().planned().startupCost() > outer.node().planned().startupCost();
    double ceiling =
        count.orElse(cuts && !unsure ? planned : outer.output().ceiling() * outer.processes());
    double rows = cuts && count.isEmpty() ? Math.min(planned, outer.rows()) : outer.rows();
    return NodeOutput.of(rows, outer.rows()).from(null, outer.evidence()).within(0, ceiling);
  }
}
