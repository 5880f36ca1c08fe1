/**
 * Corrects a statement's estimates from its own runs, and notices when tables have drifted from
 * what the model knows. Start at {@code Learning}.
 */
package dev.plancast.internal.observe.learn;
