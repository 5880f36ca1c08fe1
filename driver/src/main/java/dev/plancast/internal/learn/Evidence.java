package dev.plancast.internal.learn;

/**
 * Weighs what runs show against what was believed. A good model is closer to the truth than one run
 * on a busy machine, so it stands until the runs are too far from it for chance.
 */
final class Evidence {

  /** The log of the odds against a belief being wrong by more than its variance allows. */
  private static final double RARITY = 4;

  private Evidence() {}

  /**
   * Returns the share of a move to make, from 0 to 1. All three are of the logs of times.
   *
   * @param doubt the variance of the belief
   * @param noise the variance of what the runs show
   */
  static double weight(double move, double doubt, double noise) {
    double refuted = 1 / (1 + Math.exp(RARITY - move * move / (2 * (doubt + noise))));
    return refuted + (1 - refuted) * doubt / (doubt + noise);
  }
}
