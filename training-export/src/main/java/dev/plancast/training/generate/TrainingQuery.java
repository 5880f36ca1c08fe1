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
    /** Any query of the {@link Grammar}. */
    NESTED,
    /** Joins that fan out, or that lack part of a key. */
    HEAVY,
    /** Reading an index in order, until enough rows match. */
    INDEX_WALK;

    /** Reads a stored name. Earlier releases had names for some of the grammar's forms. */
    public static Origin named(String name) {
      return name.matches("PARTIAL|COSTLY|RECURSIVE|SET_FUNCTION") ? NESTED : valueOf(name);
    }
  }

  public TrainingQuery withSql(String changed) {
    return new TrainingQuery(changed, limit, origin, shape);
  }
}
