package dev.plancast.internal.guard.budget;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.internal.jvm.MessageText;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The balances of all keys on one database, in bounded memory. Threads may share one. */
public final class RateBudgets {
  /** About 10 MB. */
  static final int MOST_KEYS = 50_000;

  /** A longer key is kept as a hash. */
  private static final int LONGEST_KEY = 64;

  private final RateSettings settings;
  private final LongSupplier clock;
  private final @Nullable LeaseRenewer renewer;
  private final Map<String, KeyBalance> balances = new ConcurrentHashMap<>();
  private final ReentrantLock evicting = new ReentrantLock();

  /** Takes the database's bare name, under which other JVMs find these budgets in the store. */
  public RateBudgets(RateSettings settings, String database) {
    this(settings, database, System::nanoTime);
  }

  RateBudgets(RateSettings settings, String database, LongSupplier clock) {
    this.settings = settings;
    this.clock = clock;
    this.renewer = settings.store().isEmpty() ? null : new LeaseRenewer(settings.store(), database);
  }

  /** Returns the refusal of a text that needn't be planned to be refused. */
  @Nullable OverBudget knownRefusal(String key, String text) {
    KeyBalance balance = balanceOf(key);
    return refusal(balance.rate(), balance.knownShortfall(text, clock.getAsLong()));
  }

  /** Spends an estimate, or returns why it doesn't fit. */
  @Nullable OverBudget trySpend(String key, String text, double millis) {
    KeyBalance balance = balanceOf(key);
    double shortfall = balance.trySpend(millis, text, clock.getAsLong());
    renewIfDue(balance);
    return refusal(balance.rate(), shortfall);
  }

  /** Spends whatever the balance is. A negative amount is a refund. */
  void spend(String key, double millis) {
    KeyBalance balance = balanceOf(key);
    balance.spend(millis, clock.getAsLong());
    renewIfDue(balance);
  }

  double burstMillis(String key) {
    return settings.rateOf(key).burstMillis();
  }

  int keys() {
    return balances.size();
  }

  private void renewIfDue(KeyBalance balance) {
    if (renewer != null) {
      renewer.renewIfDue(balance);
    }
  }

  private KeyBalance balanceOf(String key) {
    String kept =
        key.length() <= LONGEST_KEY ? key : UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).toString();
    KeyBalance balance = balances.get(kept);
    if (balance != null) {
      return balance;
    }
    if (balances.size() >= MOST_KEYS) {
      evictFullerHalf();
    }
    return balances.computeIfAbsent(
        kept, it -> new KeyBalance(it, settings.rateOf(key), renewer != null, clock.getAsLong()));
  }

  /** A key that is forgotten starts full again, so those that have used least gain least by it. */
  private void evictFullerHalf() {
    evicting.lock();
    try {
      if (balances.size() >= MOST_KEYS) {
        long now = clock.getAsLong();
        double[] fullness =
            balances.values().stream().mapToDouble(it -> it.fullness(now)).sorted().toArray();
        double median = fullness[fullness.length / 2];
        balances.values().removeIf(balance -> balance.fullness(now) >= median);
      }
    } finally {
      evicting.unlock();
    }
  }

  private static @Nullable OverBudget refusal(Rate rate, double shortfall) {
    if (shortfall == 0) {
      return null;
    }
    long wait = (long) Math.ceil(1_000 * shortfall / rate.millisPerSecond());
    return new OverBudget(
        "its key has too little left of a budget of "
            + MessageText.plain(rate.millisPerSecond())
            + " ms a second, with a burst of "
            + MessageText.plain(rate.burstMillis())
            + " ms: retry in "
            + wait
            + " ms",
        Duration.ofMillis(wait));
  }
}
