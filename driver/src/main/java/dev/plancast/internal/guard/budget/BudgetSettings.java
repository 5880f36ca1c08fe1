package dev.plancast.internal.guard.budget;

import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import java.sql.SQLException;
import java.util.List;

/**
 * The options about budgets, checked. Immutable.
 *
 * @param tag the SQLCommenter tag whose value is a statement's key, or empty
 * @param key the key of statements that have no other, or empty
 */
public record BudgetSettings(BudgetAmount transaction, RateSettings rates, String tag, String key) {
  /** Reads and checks the options, and throws the error that fails the connect. */
  public static BudgetSettings of(Options options) throws SQLException {
    RateSettings rates = RateSettings.of(options);
    for (Option<String> option :
        List.of(Option.BUDGET_TAG, Option.BUDGET_KEY, Option.BUDGET_STORE)) {
      if (rates.isOff() && !options.get(option).isEmpty()) {
        throw Options.invalid(
            option.key() + " needs a rate: set " + Option.BUDGET_MILLIS_PER_SECOND.key());
      }
    }
    String tag = options.get(Option.BUDGET_TAG);
    if (!tag.matches("[^\\s=',]*") || tag.startsWith(Option.PREFIX)) {
      throw Options.invalid(
          Option.BUDGET_TAG.key()
              + " must be the name of one tag of yours, such as tenant, not '"
              + tag
              + "'");
    }
    return new BudgetSettings(
        new BudgetAmount(
            options.get(Option.TRANSACTION_MILLIS),
            options.get(Option.TRANSACTION_ROWS),
            options.get(Option.TRANSACTION_STATEMENTS)),
        rates,
        tag,
        options.get(Option.BUDGET_KEY));
  }
}
