package dev.plancast.internal.work;

import dev.plancast.internal.plan.Plan;

/**
 * How much of a plan really runs. Immutable.
 *
 * @param badCase the same tree if every guess that the samples couldn't check goes wrong, which is
 *     {@code expected} itself if there was none
 * @param jit what the server compiles, which is nothing if no row is asked for
 */
public record WorkEstimate(NodeWork expected, NodeWork badCase, Plan.Jit jit) {

  @SuppressWarnings("ReferenceEquality") // Comparing whole trees would be slow.
  public boolean hasBadCase() {
    return badCase != expected;
  }
}
