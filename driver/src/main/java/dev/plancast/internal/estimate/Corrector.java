package dev.plancast.internal.estimate;

/**
 * Has the last word on an estimate. It is called on the query's path whenever a limit is set, by
 * many threads at once. If it throws, the model's figures stand.
 */
@FunctionalInterface
public interface Corrector {

  Corrector NONE = (part, figures) -> figures;

  /**
   * Corrects the model's figures for a single run of the part.
   *
   * @return the same figures, or new ones with the source {@code OBSERVED}
   */
  Figures correct(Part part, Figures figures);
}
