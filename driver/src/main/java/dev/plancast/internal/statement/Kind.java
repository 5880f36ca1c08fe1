package dev.plancast.internal.statement;

/** What a statement means to the guard. */
public enum Kind {
  /** A query or a change of rows, whose time and rows are those of its plan. */
  QUERY,
  /** A statement that runs a query to another end, such as {@code EXPLAIN ANALYZE} or a cursor. */
  INDIRECT,
  /** Work that has no plan, such as {@code CALL}. */
  OPAQUE,
  /** Transaction control, {@code SET}, or DDL that runs no query. It always passes. */
  UTILITY
}
