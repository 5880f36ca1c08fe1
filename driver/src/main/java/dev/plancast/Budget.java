package dev.plancast;

import dev.plancast.internal.guard.ThreadScope;
import dev.plancast.internal.guard.budget.BudgetAmount;
import dev.plancast.internal.guard.budget.FixedBudget;

/**
 * What one block of code may cost in all, on every connection that its thread uses. A statement
 * that would exceed it is refused with state {@code 54L04}. Immutable.
 *
 * <pre>{@code
 * try (Limits.Block block = Budget.unlimited().millis(500).statements(50).open()) {
 *   pages.render();
 * }
 * }</pre>
 */
public final class Budget {
  private final BudgetAmount allowed;

  private Budget(BudgetAmount allowed) {
    this.allowed = allowed;
  }

  /** Returns a budget that allows anything, to start from. */
  public static Budget unlimited() {
    return new Budget(BudgetAmount.UNLIMITED);
  }

  /**
   * Charges the current thread's statements to a key, such as a tenant, until the block is closed.
   * Each key has the rate of {@code plancast.budgetMillisPerSecond}.
   */
  public static Limits.Block chargeTo(String key) {
    if (key.isEmpty()) {
      throw new IllegalArgumentException("A budget's key can't be empty");
    }
    return ThreadScope.chargingTo(key)::close;
  }

  /** Returns this budget with a cap on the sum of the estimated times. */
  public Budget millis(double millis) {
    return new Budget(
        new BudgetAmount(checked("millis", millis), allowed.rows(), allowed.statements()));
  }

  /** Returns this budget with a cap on the estimated rows that are returned or changed. */
  public Budget rows(double rows) {
    return new Budget(
        new BudgetAmount(allowed.millis(), checked("rows", rows), allowed.statements()));
  }

  /** Returns this budget with a cap on the statements. Each entry of a batch is one. */
  public Budget statements(long statements) {
    return new Budget(
        new BudgetAmount(
            allowed.millis(), allowed.rows(), checked("statements", (double) statements)));
  }

  /**
   * Applies the whole budget to the current thread until the block is closed. Blocks may nest, and
   * a statement must then fit them all.
   */
  public Limits.Block open() {
    return ThreadScope.spending(FixedBudget.ofBlock(allowed))::close;
  }

  private static double checked(String name, double value) {
    if (Double.isNaN(value) || value < 0) {
      throw new IllegalArgumentException(
          "A budget's " + name + " must be a non-negative number, not " + value);
    }
    return value;
  }
}
