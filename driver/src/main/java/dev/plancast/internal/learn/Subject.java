package dev.plancast.internal.learn;

import dev.plancast.internal.estimate.Figures;
import dev.plancast.internal.estimate.Part;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.request.Parameter;
import dev.plancast.internal.request.Query;

/**
 * What is learned about, as digests: no text or value is kept. Immutable.
 *
 * @param shape stands for the plan's nodes, tables and indexes
 * @param statement stands for that shape, the text without its literals, and the limit
 * @param values stands for that statement with these values, in such a session, on tables of about
 *     this size
 * @param anyValues whether the plan is one for all values, so that its runs differ in their rows
 * @param rowBytes the width of a row of the result, or -1 if there is no result
 * @param raw the model's own figures
 */
record Subject(
    long shape,
    long statement,
    long values,
    boolean anyValues,
    boolean writes,
    double rowBytes,
    Figures raw) {

  /** The planner's figures count as the same within a factor of about 1.5. */
  private static final double STEP = 0.4;

  static Subject of(Part part, Figures raw, String sessionKey) {
    Plan plan = part.planning().plan();
    PlanNode root = plan.root();
    Query query = part.query();
    long shape = shape(Digest.of(0, plan.jit().name()), root);
    long statement =
        Digest.of(Digest.of(shape, query.command().masked()), Double.hashCode(query.limit()));
    boolean anyValues = part.planning().forAnyValues();
    boolean writes = root.operation() == Operation.MODIFY_TABLE;
    boolean silent = writes && root.planned().width() == 0;
    return new Subject(
        shape,
        statement,
        anyValues ? statement : values(Digest.of(statement, sessionKey), query, root),
        anyValues,
        writes,
        silent ? -1 : root.planned().width(),
        raw);
  }

  private static long shape(long digest, PlanNode node) {
    long own = Digest.of(Digest.of(digest, node.type()), node.join().name());
    own = Digest.of(Digest.of(own, node.target().relation()), node.target().index());
    for (PlanNode child : node.children()) {
      own = shape(own, child);
    }
    return Digest.of(own, node.children().size());
  }

  private static long values(long statement, Query query, PlanNode root) {
    long digest = Digest.of(statement, query.command().text());
    for (Parameter parameter : query.parameters()) {
      digest = Digest.ofValue(digest, parameter.value());
    }
    digest = Digest.of(digest, Math.round(Math.log1p(root.planned().totalCost()) / STEP));
    digest = Digest.of(digest, Math.round(Math.log1p(root.planned().rows()) / STEP));
    return conditions(digest, root);
  }

  /** Conditions also show what the text doesn't: those of a view, or of a role's row policy. */
  private static long conditions(long digest, PlanNode node) {
    long own = Digest.of(digest, node.conditions().hashCode());
    for (PlanNode child : node.children()) {
      own = conditions(own, child);
    }
    return own;
  }
}
