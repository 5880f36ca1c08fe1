package dev.plancast.internal.statement;

import org.jspecify.annotations.Nullable;

/**
 * One thing that a statement does to its session. Names of settings are in lower case. Immutable.
 */
public sealed interface SessionChange {
  /** Any setting may have changed, and only the server can say how. */
  SessionChange UNKNOWN = new Unknown();

  /**
   * A SET, or a call of {@code set_config}.
   *
   * @param value null if the text doesn't show it
   */
  record Assign(String name, @Nullable String value, boolean local) implements SessionChange {}

  record Reset(String name, boolean local) implements SessionChange {}

  /** RESET ALL, or DISCARD ALL, which also resets the role. */
  record ResetAll(boolean discards) implements SessionChange {}

  record Unknown() implements SessionChange {}

  record MakeSavepoint(String name) implements SessionChange {}

  record ReleaseSavepoint(String name) implements SessionChange {}

  record RollBackTo(String name) implements SessionChange {}

  record BeginTransaction() implements SessionChange {}

  record EndTransaction(boolean commits) implements SessionChange {}

  /** The creation of a temporary table or view. */
  record CreateTemporary(String name) implements SessionChange {}

  /**
   * DDL, or maintenance such as ANALYZE.
   *
   * @param ofCode whether it may define something that reads or changes a setting
   * @param replacesFunction whether plans may have changed though no table has
   */
  record ChangeSchema(boolean ofCode, boolean replacesFunction) implements SessionChange {}
}
