package dev.plancast;

import java.util.Optional;

/**
 * An application's own rule for refusing statements. It is asked about each one that the limits
 * would let run, by many threads at once. If it throws, {@code plancast.onFailure} decides.
 */
@FunctionalInterface
public interface AdmissionPolicy {

  /** Returns the reason to refuse the statement, or nothing to let it run. */
  Optional<String> objection(Execution execution);
}
