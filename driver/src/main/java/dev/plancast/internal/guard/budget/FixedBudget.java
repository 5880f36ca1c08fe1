package dev.plancast.internal.guard.budget;

import dev.plancast.internal.jvm.MessageText;
import org.jspecify.annotations.Nullable;

/**
 * The budget of one transaction or block of code, which never refills. For one thread at a time.
 */
public final class FixedBudget {
  private final String owner;
  private final BudgetAmount allowed;
  private BudgetAmount spent = BudgetAmount.ZERO;

  private FixedBudget(String owner, BudgetAmount allowed) {
    this.owner = owner;
    this.allowed = allowed;
  }

  public static FixedBudget ofBlock(BudgetAmount allowed) {
    return new FixedBudget("its block of code", allowed);
  }

  static FixedBudget ofTransaction(BudgetAmount allowed) {
    return new FixedBudget("its transaction", allowed);
  }

  BudgetAmount allowed() {
    return allowed;
  }

  /** Returns why this cost doesn't fit, if it doesn't. */
  @Nullable OverBudget refusal(BudgetAmount cost) {
    BudgetAmount total = spent.plus(cost);
    if (total.statements() > allowed.statements()) {
      return over(
          MessageText.plain(total.statements())
              + (total.statements() == 1 ? " statement" : " statements"),
          MessageText.plain(allowed.statements()));
    } else if (total.millis() > allowed.millis()) {
      return over(
          "an estimated " + MessageText.millis(total.millis()),
          MessageText.millis(allowed.millis()));
    } else if (total.rows() > allowed.rows()) {
      return over(
          "an estimated " + MessageText.rows(total.rows()), MessageText.rows(allowed.rows()));
    }
    return null;
  }

  void spend(BudgetAmount cost) {
    spent = spent.plus(cost);
  }

  void reset() {
    spent = BudgetAmount.ZERO;
  }

  private OverBudget over(String total, String budget) {
    return new OverBudget(
        "it would bring " + owner + " to " + total + ", and the budget is " + budget, null);
  }
}
