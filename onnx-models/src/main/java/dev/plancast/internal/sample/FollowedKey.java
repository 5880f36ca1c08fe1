package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.JoinEdge;

/**
 * A join to a unique key that sampling followed: each sampled row of the left table has its parent
 * in the right table's sample. Immutable.
 *
 * @param withChildren whether the reverse holds too: each parent that has a weight has all of its
 *     children in the left table's sample, unless their key's counts say that it has more
 */
public record FollowedKey(JoinEdge join, boolean withChildren) {}
