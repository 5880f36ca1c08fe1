package dev.plancast.training.generate;

import java.util.OptionalDouble;

/**
 * A query to label. Immutable.
 *
 * @param limit its outermost LIMIT, which its plan won't show
 */
public record Query(String sql, OptionalDouble limit, Origin origin) {

  /** Where a query comes from. Label files store these by name. */
  public enum Origin {
    /** A statement of the log as it stands. */
    LOGGED,
    /** A logged statement with fresh values. */
    REFRESHED,
    /** The log's filters on its own joins, or on others near them. */
    RECOMBINED,
    /** A random walk over the join graph. */
    RANDOM,
    /** The everyday kinds, which PostgreSQL estimates well. */
    EASY,
    /** Subqueries, windows, outer joins, set operations and their like. */
    NESTED,
    /** Joins that fan out, or that lack part of a key. */
    HEAVY
  }

  static Query of(String sql, Origin origin) {
    return new Query(sql, OptionalDouble.empty(), origin);
  }

  Query limitedTo(int rows) {
    return new Query(sql + " LIMIT " + rows, OptionalDouble.of(rows), origin);
  }
}
