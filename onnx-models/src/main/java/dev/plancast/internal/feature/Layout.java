package dev.plancast.internal.feature;

/**
 * Where each feature stands in a node's vector. Immutable.
 *
 * @param figures the planner's estimates and the samples' counts
 * @param work amounts of work that time is proportional to
 * @param anchor the log of the rows that the network corrects, then 1 if it may and 0 if not
 * @param atomWidth the length of the vector of one atomic predicate
 */
public record Layout(
    Span operation, Span figures, Span bitmap, Span work, Span anchor, int atomWidth) {

  /** How many tables, indexes and columns a node's metadata can name. */
  public static final int METADATA = 8;

  /** How many columns an atomic predicate can name. */
  public static final int ATOM_COLUMNS = 2;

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
    Span figures = operation.then(Figures.width(features));
    Span bitmap = figures.then(features.samples() == Features.Samples.BITMAP ? BITMAP : 0);
    Span work = bitmap.then(Work.values().length);
    return new Layout(operation, figures, bitmap, work, work.then(2), atomWidth);
  }

  int nodeWidth() {
    return anchor.to();
  }
}
