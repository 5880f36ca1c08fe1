package dev.plancast.training.generate;

import java.util.OptionalDouble;

/**
 * A query to label. Immutable.
 *
 * @param limit its outermost LIMIT, which its plan won't show
 * @param shape the same for logged statements that differ only in values, and otherwise empty
 */
public record TrainingQuery(String sql, OptionalDouble limit, Origin origin, String shape) {
  public TrainingQuery(String sql, OptionalDouble limit, Origin origin) {
    this(sql, limit, origin, "");
  }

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
    HEAVY,
    /** Plans that may stop early, or never reach a part. */
    PARTIAL,
    /** Reading an index in order, until enough rows match. */
    INDEX_WALK,
    /** Large values and costly functions. */
    COSTLY,
    /** Recursive CTEs. */
    RECURSIVE,
    /** Set-returning functions. */
    SET_FUNCTION
  }

  static TrainingQuery of(String sql, Origin origin) {
    return new TrainingQuery(sql, OptionalDouble.empty(), origin);
  }

  public TrainingQuery withSql(String changed) {
    return new TrainingQuery(changed, limit, origin, shape);
  }

  TrainingQuery limitedTo(int rows) {
    return new TrainingQuery(sql + " LIMIT " + rows, OptionalDouble.of(rows), origin);
  }
}
