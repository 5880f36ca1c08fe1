package dev.plancast.training.check;

import dev.plancast.training.check.CheckBaseline.Cost;
import java.util.List;
import java.util.Optional;

/**
 * What the check says of one statement. Immutable.
 *
 * @param name its text without its values, which statements that differ only in those share
 * @param cost absent if it was skipped or can't be planned
 * @param before its baseline
 * @param costliestKind words the values of {@code millisWorst}, or is empty if they are typical
 */
public record CheckedStatement(
    WorkloadStatement input,
    String name,
    Optional<Cost> cost,
    Optional<Cost> before,
    String costliestKind,
    List<CheckFinding> findings) {
  public boolean failed() {
    return !findings.isEmpty();
  }
}
