package dev.plancast.internal.catalog;

/** What a foreign key does to the rows that refer to a deleted one. */
public enum OnDelete {
  /** NO ACTION or RESTRICT, which only look for such a row. */
  CHECK,
  CASCADE,
  /** SET NULL or SET DEFAULT. */
  UPDATE
}
