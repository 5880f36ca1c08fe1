package dev.plancast.internal.feature;

/**
 * Where each feature stands in a node's vector, and what a row of the graph's output holds: a
 * state, the rows, one or more times, and the spread. Immutable.
 *
 * @param figures the planner's estimates and the samples' counts
 * @param work in version 1 alone, the amounts of work, the log of the rows, and whether the network
 *     may correct those. Later graphs give factors, which are applied outside them.
 * @param times how many columns of the output are about time: in version 2, one for each kind of
 *     work
 * @param atomWidth the length of the vector of one atomic predicate
 */
public record Layout(
    Span operation, Span figures, Span bitmap, Span work, int times, int atomWidth) {

  /** How many tables, indexes and columns a node's metadata can name. */
  public static final int METADATA = 8;

  /** How many columns an atomic predicate can name. */
  public static final int ATOM_COLUMNS = 2;

  /** Where the samples' counts stand in a vector that has the planner's figures too. */
  public static final Span COUNTS =
      new Span(0, OperationFeatures.WIDTH + NumericFeatures.PLANNER).then(NumericFeatures.COUNTS);

  /** Where a constant's rank and magnitude stand in an atom's vector. */
  public static final Span ATOM_NUMBERS = new Span(0, PredicateEncoder.OPERAND).then(2);

  /** The paper's sample size. */
  private static final int BITMAP = 1000;

  /** A range of columns. */
  public record Span(int from, int to) {

    public int width() {
      return to - from;
    }

    Span then(int width) {
      return new Span(to, to + width);
    }
  }

  static Layout of(Features features, int atomWidth) {
    Span operation = new Span(0, OperationFeatures.WIDTH);
    Span figures = operation.then(NumericFeatures.width(features));
    Span bitmap = figures.then(features.samples() == Features.Samples.BITMAP ? BITMAP : 0);
    int kinds = WorkKind.count(features.version());
    return features.isFirstVersion()
        ? new Layout(operation, figures, bitmap, bitmap.then(kinds + 2), 1, atomWidth)
        : new Layout(operation, figures, bitmap, bitmap.then(0), kinds, atomWidth);
  }

  /** Returns how many columns of the output follow the state. */
  public int estimates() {
    return times + 2;
  }

  int nodeWidth() {
    return work.to();
  }
}
