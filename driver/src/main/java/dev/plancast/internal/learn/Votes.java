package dev.plancast.internal.learn;

/** Weighted opinions on how far to move a guess. For one thread. */
final class Votes {

  /** The variance of the moves that guesses turn out to need, at the least. */
  private static final double USUAL_VARIANCE = 0.05;

  private double weight;
  private double sum;
  private double squares;

  void add(double move, double say) {
    weight += say;
    sum += say * move;
    squares += say * move * move;
  }

  double weight() {
    return weight;
  }

  /** Returns the mean move, shrunk as far as the votes are few or divided. */
  double shift(double assumedVariance) {
    double mean = mean();
    double evidence = weight * Math.max(USUAL_VARIANCE, mean * mean);
    return mean * Math.min(1, weight) * evidence / (evidence + variance(assumedVariance));
  }

  /** Returns the variance of the votes, in which the assumed one counts as two of them. */
  double variance(double assumed) {
    return (Math.max(0, squares - sum * mean()) + 2 * assumed) / (Math.max(0, weight - 1) + 2);
  }

  private double mean() {
    return weight > 0 ? sum / weight : 0;
  }
}
