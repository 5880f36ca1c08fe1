package dev.plancast.internal.cardinality;

/** Works out the rows of a node that gives all the rows that it takes, such as a sort. */
final class PassRule {

  private PassRule() {}

  static NodeOutput estimate(NodeInput input) {
    NodeRows outer = input.outer();
    if (outer == null) {
      // Such a result node computes one row.
      return input.scaled().within(0, Math.max(1, input.plannedRows()));
    }
    double gathered = outer.processes() / input.processes();
    double rows = outer.evidence() == null ? input.scaled().rows() : outer.rows() * gathered;
    return NodeOutput.of(rows, rows)
        .from(outer.shape(), outer.evidence())
        .within(
            outer.processes() > 1 ? 0 : outer.output().floor(),
            gathered > 1 ? Double.POSITIVE_INFINITY : outer.output().ceiling());
  }
}
