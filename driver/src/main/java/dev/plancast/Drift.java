package dev.plancast;

import java.util.Optional;

/**
 * A sign that a database is no longer what its model knows. Immutable.
 *
 * <p>Only plancast implements this interface, and later releases may add to it and to its kinds.
 */
public interface Drift {

  /** Returns what has changed. */
  Kind kind();

  /** Returns the database, as {@code host:port/name}. */
  String database();

  /** Returns the table as {@code schema.name}, unless the drift is one of {@link Kind#ERROR}. */
  Optional<String> table();

  /** Returns the change and what to do about it, as the logger has them. */
  String message();

  /** What has changed. */
  enum Kind {
    /** A table has grown or shrunk by a factor of two or more. */
    SIZE,
    /** A table has gained or lost an index. */
    INDEXES,
    /** A table has gained or lost a column, or one has a new type. */
    COLUMNS,
    /** The model's times have become much less accurate, through change or lasting overload. */
    ERROR
  }
}
