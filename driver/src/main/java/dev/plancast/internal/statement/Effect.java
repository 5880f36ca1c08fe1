package dev.plancast.internal.statement;

/** What a statement does to the planning of those that follow it. */
public enum Effect {
  NONE,
  /** It must come before its transaction's snapshot, which an EXPLAIN would take. */
  PRECEDES_SNAPSHOT,
  /** It sets a mode of the transaction, which no plan depends on. */
  TRANSACTION_MODE,
  /** It commits or undoes earlier changes. */
  TRANSACTION_END,
  /** It changes a setting, in the same way on any connection. */
  SETTING,
  /** It may change anything about its own session. */
  SESSION,
  /** It may change the schema or its statistics, for all sessions. */
  SCHEMA
}
