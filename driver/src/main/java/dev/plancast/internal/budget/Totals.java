package dev.plancast.internal.budget;

/** What some statements cost together, or may cost. Immutable. */
public record Totals(double millis, double rows, double statements) {
  public static final Totals UNLIMITED =
      new Totals(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  static final Totals ZERO = new Totals(0, 0, 0);

  Totals plus(Totals more) {
    return new Totals(millis + more.millis, rows + more.rows, statements + more.statements);
  }
}
