/**
 * Limits on sums of statements: for a transaction, a block of code or a tenant. Start at {@code
 * ConnectionBudgets}.
 */
package dev.plancast.internal.guard.budget;
