package dev.plancast.internal.guard.budget;

import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.statement.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the budgets that apply to one connection's statements. For one thread at a time. */
public final class ConnectionBudgets {

  /** A database's rate budgets, for each of the settings that its connections have. */
  private static final class BySettings {
    final Map<RateSettings, RateBudgets> rates = new ConcurrentHashMap<>();
  }

  private final BudgetSettings settings;
  private final Session session;
  private final @Nullable FixedBudget transaction;
  private final @Nullable RateBudgets rates;
  private long transactionsEnded;

  public ConnectionBudgets(BudgetSettings settings, Session session) {
    this.settings = settings;
    this.session = session;
    BudgetAmount allowed = settings.transaction();
    this.transaction =
        allowed.equals(BudgetAmount.UNLIMITED) ? null : FixedBudget.ofTransaction(allowed);
    String name = session.connection().getQueryExecutor().getDatabase();
    this.rates =
        settings.rates().isOff()
            ? null
            : session
                .state()
                .database()
                .owned(BySettings.class, BySettings::new)
                .rates
                .computeIfAbsent(settings.rates(), it -> new RateBudgets(it, name));
  }

  /**
   * Returns what a request will be charged to. Call this before its EXPLAIN begins a transaction.
   *
   * @param blocks the budgets of the blocks of code that it is in
   * @param ownKey the key that the application has set, which comes before a tag's, or empty
   */
  public Charge chargeFor(Request request, List<FixedBudget> blocks, String ownKey) {
    if (transaction == null && rates == null && blocks.isEmpty()) {
      return Charge.NONE;
    }
    if (transaction != null && transactionsEnded != session.state().transactions()) {
      transactionsEnded = session.state().transactions();
      transaction.reset();
    }
    List<FixedBudget> fixed = new ArrayList<>(blocks);
    if (transaction != null) {
      fixed.add(transaction);
    }
    Script script = request.first().script();
    String key = ownKey.isEmpty() ? script.tags().getOrDefault(settings.tag(), "") : ownKey;
    key = key.isEmpty() ? settings.key() : key;
    boolean hasRate = !key.isEmpty() && !settings.rates().rateOf(key).equals(Rate.OFF);
    int statements = 0;
    for (Query query : request.queries()) {
      statements += query.command().kind() == Kind.UTILITY ? 0 : 1;
    }
    return new Charge(fixed, hasRate ? rates : null, key, script.masked(), statements);
  }

  /** Tells whether it matters where one transaction ends and the next begins. */
  public boolean countsTransactions() {
    return transaction != null;
  }
}
