package dev.plancast.internal.guard.budget;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Why a budget refuses a statement. Immutable.
 *
 * @param reason holds neither the key nor any value of the statement
 * @param retryAfter when a rate budget will have room, or null for a budget that never refills
 */
public record OverBudget(String reason, @Nullable Duration retryAfter) {
  public String state() {
    return retryAfter == null ? "54L04" : "54L05";
  }
}
