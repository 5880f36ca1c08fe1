package dev.plancast.internal.guard.budget;

/** What some statements cost together, or may cost. Immutable. */
public record BudgetAmount(double millis, double rows, double statements) {
  public static final BudgetAmount UNLIMITED =
      new BudgetAmount(
          Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  static final BudgetAmount ZERO = new BudgetAmount(0, 0, 0);

  BudgetAmount plus(BudgetAmount more) {
    return new BudgetAmount(millis + more.millis, rows + more.rows, statements + more.statements);
  }
}
