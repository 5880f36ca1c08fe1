package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.SubPlanUse;
import java.util.List;
import java.util.OptionalDouble;

/** A LIMIT and an OFFSET. A plan prints neither, but its figures show them. */
final class LimitRule implements NodeRule {
  /** A plan prints its costs to a hundredth. */
  private static final double COST_STEP = 0.01;

  @Override
  public NodeOutput rows(NodeInput input) {
    NodeRows outer = input.outer();
    if (outer == null) {
      return input.scaled();
    }
    OptionalDouble count = count(input.node(), input.sources().plan());
    double planned = input.plannedRows();
    boolean cuts = planned < outer.node().planned().rows();
    // An OFFSET, or a count that a subquery gives, shows as a cost before the first row.
    boolean unsure = input.node().planned().startupCost() > outer.node().planned().startupCost();
    double ceiling =
        count.orElse(cuts && !unsure ? planned : outer.output().ceiling() * outer.processes());
    double rows = cuts && count.isEmpty() ? Math.min(planned, outer.rows()) : outer.rows();
    return NodeOutput.of(rows, outer.rows()).from(null, outer.evidence()).within(0, ceiling);
  }

  @Override
  public double done(NodeRun run) {
    return run.wanted();
  }

  @Override
  public double read(NodeRun run, double done) {
    return run.runs() * taken(run) * run.rows().read();
  }

  @Override
  public List<Demand> demands(NodeRun run, double done) {
    return NodeRule.super.demands(run, taken(run));
  }

  /** Returns the share of the input that is given or skipped. */
  private static double taken(NodeRun run) {
    PlanNode input = run.node().child(Role.OUTER);
    double rows =
        Math.max(1, run.wanted() * run.rows().rows())
            + (input == null ? 0 : offset(run.node(), input));
    return Math.min(1, rows / Math.max(1, run.rows().read()));
  }

  /** Returns the rows that are skipped. Only the cost before the first row tells of them. */
  private static double offset(PlanNode limit, PlanNode input) {
    PlanNode.Planned below = input.planned();
    double startup = limit.planned().startupCost() - below.startupCost();
    for (PlanNode child : limit.children()) {
      startup -= child.role() == Role.INIT_PLAN ? SubPlanUse.runCost(child) : 0;
    }
    double running = below.totalCost() - below.startupCost();
    return running > 0 ? Math.max(0, startup) / running * below.rows() : 0;
  }

  @Override
  public double bound(NodeBound bound) {
    PlanNode input = bound.node().child(Role.OUTER);
    if (input == null) {
      return NodeRule.super.bound(bound);
    }
    PlanNode.Planned own = bound.node().planned();
    PlanNode.Planned whole = input.planned();
    double count = count(bound.node(), bound.walk().plan()).orElse(NodeBound.NONE);
    double taken = NodeBound.NONE;
    if (count < NodeBound.NONE && own.startupCost() == whole.startupCost()) {
      taken = count;
    } else if (own.totalCost() + COST_STEP < whole.totalCost()) {
      double share =
          (own.totalCost() + COST_STEP - whole.startupCost())
              / (whole.totalCost() - whole.startupCost());
      taken = Math.max(own.rows(), Math.ceil(share * whole.rows()));
    }
    bound.walk().mayStopAfter(taken < NodeBound.NONE ? taken : 1);
    double rows = bound.inputs(Math.max(1, taken));
    return bound.handle(Math.min(rows, bound.loops() * Math.max(1, Math.min(count, taken))));
  }

  /** Returns the count, where the statement's text gives it. */
  @SuppressWarnings("ReferenceEquality") // A subquery may equal the whole statement.
  private static OptionalDouble count(PlanNode limit, Plan plan) {
    return limit == plan.root() ? plan.limit() : OptionalDouble.empty();
  }
}
