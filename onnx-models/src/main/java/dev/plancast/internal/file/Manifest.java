package dev.plancast.internal.file;

import dev.plancast.internal.feature.Features;
import dev.plancast.internal.feature.Prices;
import java.util.Map;

/**
 * What a model file says about itself. Immutable.
 *
 * @param training how it was trained and how it did, for people to read
 */
public record Manifest(
    Features features, Outputs outputs, Calibration calibration, Map<String, String> training) {

  /** The version of the format that this release writes. */
  public static final int FORMAT = 3;

  /**
   * What the graph's output means.
   *
   * @param rows whether it was trained to give rows
   * @param factors whether it gives factors on a node's rows and work, and not rows and time
   * @param prices those of the work, before the graph corrects them
   */
  public record Outputs(int stateWidth, boolean rows, Time time, boolean factors, Prices prices) {}

  /** What the graph's time for a node means. */
  public enum Time {
    /** The node's own share. */
    PER_NODE,
    /** The time of its whole sub-plan. */
    TOTAL,
    /** Nothing: it wasn't trained to give time. */
    NONE
  }
}
