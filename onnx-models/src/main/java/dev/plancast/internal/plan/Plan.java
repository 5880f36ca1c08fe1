package dev.plancast.internal.plan;

import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The output of one EXPLAIN. Immutable.
 *
 * @param limit the statement's outermost LIMIT, which a plan doesn't print
 * @param executionMillis the measured time of an executed plan, which estimating never reads
 * @param clock when and in which time zone it was planned. A stored plan lacks it, and is taken to
 *     be as old as the samples.
 * @param generic whether it is a prepared statement's generic plan, and unlike the plan that the
 *     server would make for the statement's values
 * @param statistics what the server says of its tables now
 */
public record Plan(
    PlanNode root,
    Jit jit,
    OptionalDouble limit,
    OptionalDouble executionMillis,
    Optional<Clock> clock,
    boolean generic,
    TableStatistics statistics) {

  public Plan(PlanNode root, Jit jit, OptionalDouble limit, OptionalDouble executionMillis) {
    this(root, jit, limit, executionMillis, Optional.empty(), false, TableStatistics.NONE);
  }

  public Plan withStatistics(TableStatistics tables) {
    return new Plan(root, jit, limit, executionMillis, clock, generic, tables);
  }

  /** Returns this plan as made at a known time, by a session in a known time zone. */
  public Plan at(Clock session) {
    return new Plan(root, jit, limit, executionMillis, Optional.of(session), generic, statistics);
  }

  /** Returns this plan with the LIMIT count that the statement's text or values give. */
  public Plan withLimit(double count) {
    return new Plan(
        root, jit, OptionalDouble.of(count), executionMillis, clock, generic, statistics);
  }

  public Plan withExecutionMillis(double millis) {
    return new Plan(root, jit, limit, OptionalDouble.of(millis), clock, generic, statistics);
  }

  public Plan withRoot(PlanNode other) {
    return new Plan(other, jit, limit, executionMillis, clock, generic, statistics);
  }

  /** Returns the session's time zone, unless the plan is a stored one. */
  public @Nullable ZoneId zone() {
    return clock.isPresent() ? clock.get().getZone() : null;
  }

  /** Tells whether the statement inserts, updates or deletes rows, at its top or in a WITH. */
  public boolean changesRows() {
    return root.anyMatch(node -> node.operation() == Operation.MODIFY_TABLE);
  }

  /**
   * Returns the nodes whose rows the statement inserts, updates or deletes. Up to PostgreSQL 13, a
   * write to a partitioned table has one for each partition.
   */
  public List<PlanNode> changedRowSources() {
    return nodes().stream()
        .filter(node -> node.operation() == Operation.MODIFY_TABLE)
        .flatMap(write -> write.children().stream())
        .filter(input -> input.role() == PlanNode.Role.OUTER)
        .toList();
  }

  /** Returns every node, a parent before its children. */
  public List<PlanNode> nodes() {
    List<PlanNode> nodes = new ArrayList<>();
    gather(root, nodes);
    return nodes;
  }

  private static void gather(PlanNode node, List<PlanNode> nodes) {
    nodes.add(node);
    node.children().forEach(child -> gather(child, nodes));
  }

  /** How much the server will compile. An executed plan's function count differs, so it is out. */
  public enum Jit {
    NONE,
    PLAIN,
    OPTIMIZED
  }
}
