/**
 * Bounds a statement's worst case over all its values, so that a cheap one needs no EXPLAIN. Start
 * at {@code Bounds}.
 */
package dev.plancast.internal.estimate.skip;
