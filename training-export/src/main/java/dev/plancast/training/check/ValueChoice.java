package dev.plancast.training.check;

import java.util.List;
import java.util.Map;

/**
 * Values from production for some of a statement's slots. Immutable.
 *
 * @param typical each slot's SQL
 * @param extremes each replaces some of those
 */
record ValueChoice(Map<Integer, String> typical, List<Extreme> extremes) {
  static final ValueChoice AS_WRITTEN = new ValueChoice(Map.of(), List.of());

  /**
   * Values that may be costly.
   *
   * @param kind words them without giving them away
   */
  record Extreme(String kind, Map<Integer, String> values) {}
}
