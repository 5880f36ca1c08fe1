package dev.plancast.internal.guard.budget;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One execution's use of the budgets that apply to it: its estimate before it runs, and its real
 * time afterwards. For one thread at a time.
 */
public final class Charge {
  /** For an execution to which no budget applies. It never changes, so threads may share it. */
  public static final Charge NONE = new Charge(List.of(), null, "", "", 0);

  private final List<FixedBudget> fixed;
  private final @Nullable RateBudgets rates;
  private final String key;
  private final String text;
  private final int statements;
  private double paidMillis = Double.NaN;

  Charge(
      List<FixedBudget> fixed,
      @Nullable RateBudgets rates,
      String key,
      String text,
      int statements) {
    this.fixed = fixed;
    this.rates = rates;
    this.key = key;
    this.text = text;
    this.statements = statements;
  }

  public boolean applies() {
    return rates != null || !fixed.isEmpty();
  }

  public boolean needsEstimate() {
    return Math.min(smallestMillis(), smallestRows()) < Double.POSITIVE_INFINITY;
  }

  /**
   * Tells whether a budget never replaces estimates with real times, so that they must be exact.
   */
  public boolean needsOwnEstimate() {
    for (int i = 0; i < fixed.size(); i++) {
      BudgetAmount allowed = fixed.get(i).allowed();
      if (Math.min(allowed.millis(), allowed.rows()) < Double.POSITIVE_INFINITY) {
        return true;
      }
    }
    return false;
  }

  /** Returns the smallest whole budget of time. A statement that is far below it needs no plan. */
  public double smallestMillis() {
    double millis = rates == null ? Double.POSITIVE_INFINITY : rates.burstMillis(key);
    for (int i = 0; i < fixed.size(); i++) {
      millis = Math.min(millis, fixed.get(i).allowed().millis());
    }
    return millis;
  }

  /** Returns the smallest whole budget of rows. */
  public double smallestRows() {
    double rows = Double.POSITIVE_INFINITY;
    for (int i = 0; i < fixed.size(); i++) {
      rows = Math.min(rows, fixed.get(i).allowed().rows());
    }
    return rows;
  }

  /** Returns a refusal that needs no plan, so that a flood costs the server nothing. */
  public @Nullable OverBudget knownRefusal() {
    return rates == null ? null : rates.knownRefusal(key, text);
  }

  /** Takes an estimate from every budget, or else from none and returns why. */
  public @Nullable OverBudget pay(double millis, double rows) {
    BudgetAmount cost = new BudgetAmount(millis, rows, statements);
    for (FixedBudget budget : fixed) {
      OverBudget refusal = budget.refusal(cost);
      if (refusal != null) {
        return refusal;
      }
    }
    OverBudget refusal = rates == null ? null : rates.trySpend(key, text, millis);
    if (refusal == null && applies()) {
      fixed.forEach(budget -> budget.spend(cost));
      paidMillis = millis;
    }
    return refusal;
  }

  /** Replaces the estimate with the real time in the key's budget. */
  public void settle(double millis) {
    if (rates != null && !Double.isNaN(paidMillis)) {
      rates.spend(key, millis - paidMillis);
    }
  }
}
