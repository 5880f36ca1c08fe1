package dev.plancast.internal.guard.budget;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RateBudgetsTest {
  private long nanos;
  private final RateBudgets budgets =
      new RateBudgets(new RateSettings(new Rate(100, 1_000), Map.of(), ""), "shop", () -> nanos);

  @Test
  void aKeyGetsItsBurstAndThenItsRateWhateverItsEstimatesAre() {
    for (double estimate : new double[] {5, 50, 500}) {
      String key = "estimated at " + estimate;
      double used = 0;
      for (int tick = 0; tick < 100_000; tick++) {
        pass(1);
        if (budgets.trySpend(key, "", estimate) == null) {
          budgets.spend(key, 50 - estimate);
          used += 50;
        }
      }
      assertThat(used).as(key).isBetween(11_000 - estimate, 11_050.0);
    }
  }

  @Test
  void theTimeToRetryIsWhenTheStatementFits() {
    assertThat(budgets.trySpend("a", "", 900)).isNull();
    assertThat(budgets.trySpend("a", "", 300).retryAfter()).isEqualTo(Duration.ofSeconds(2));
    pass(1_999);
    assertThat(budgets.trySpend("a", "", 300)).isNotNull();
    pass(2);
    assertThat(budgets.trySpend("a", "", 300)).isNull();
  }

  @Test
  void idleTimeAndRefundsSaveUpNoMoreThanTheBurst() {
    budgets.spend("a", -5_000);
    pass(1_000_000);
    assertThat(budgets.trySpend("a", "", 1_000)).isNull();
    assertThat(budgets.trySpend("a", "", 1)).isNotNull();
  }

  @Test
  void aStatementLargerThanTheBurstRunsOnAFullBudgetAndLeavesADebt() {
    assertThat(budgets.trySpend("a", "", 3_000)).isNull();
    assertThat(budgets.knownRefusal("a", "any").retryAfter()).isEqualTo(Duration.ofSeconds(20));
  }

  @Test
  void onlyTheRefusedTextIsRefusedUnplannedAndOnlyBriefly() {
    budgets.spend("a", 900);
    assertThat(budgets.trySpend("a", "report", 500)).isNotNull();
    assertThat(budgets.knownRefusal("a", "report")).isNotNull();
    assertThat(budgets.knownRefusal("a", "lookup")).isNull();
    pass(101);
    assertThat(budgets.knownRefusal("a", "report")).isNull();
  }

  @Test
  void aMillionKeysTakeBoundedRoomAndClearNoDebt() {
    String debtor = "a long key ".repeat(100);
    budgets.spend(debtor, 5_000);
    int most = 0;
    for (int key = 0; key < 1_000_000; key++) {
      budgets.spend("key " + key, key % 7);
      most = Math.max(most, budgets.keys());
    }
    assertThat(most).isEqualTo(RateBudgets.MOST_KEYS);
    assertThat(budgets.knownRefusal(debtor, "")).isNotNull();
    assertThat(budgets.knownRefusal(debtor + "2", "")).isNull();
  }

  private void pass(long millis) {
    nanos += millis * 1_000_000;
  }
}
