package dev.plancast.internal.session;

import java.util.List;
import org.postgresql.core.TransactionState;

/** The transaction that undoes a probe's effects, since the planner runs users' functions. */
enum ProbeTransaction {
  /**
   * Outside a transaction, so that the application's own still starts with its own statement. It
   * undoes everything and then commits, because rollbacks are what monitoring counts.
   */
  OWN(
      TransactionState.IDLE,
      "BEGIN ISOLATION LEVEL READ COMMITTED, READ ONLY;SAVEPOINT plancast",
      "ROLLBACK TO SAVEPOINT plancast;COMMIT"),

  /**
   * Outside a transaction, where a pooler may refuse one. Statements that are sent together form an
   * implicit transaction, which an error ends at once. BEGIN takes them over, so that ROLLBACK can
   * undo them.
   */
  IMPLICIT(TransactionState.IDLE, "", "BEGIN;ROLLBACK"),

  /**
   * Inside one, which a failed EXPLAIN would abort. This one can't be read-only: a serializable
   * transaction that takes its snapshot while read-only is checked as one that never writes.
   */
  SAVEPOINT(
      TransactionState.OPEN,
      "SAVEPOINT plancast",
      "ROLLBACK TO SAVEPOINT plancast;RELEASE SAVEPOINT plancast");

  private final TransactionState stateOutside;
  private final String entry;
  private final String exit;

  ProbeTransaction(TransactionState stateOutside, String entry, String exit) {
    this.stateOutside = stateOutside;
    this.entry = entry;
    this.exit = exit;
  }

  TransactionState stateOutside() {
    return stateOutside;
  }

  List<String> entry() {
    return List.of(entry.split(";", -1));
  }

  List<String> exit() {
    return List.of(exit.split(";", -1));
  }

  /** Returns the way out after a failure, which may have come before the savepoint was made. */
  List<String> undoAfterFailure() {
    return this == SAVEPOINT ? exit() : List.of("ROLLBACK");
  }

  String around(String sql) {
    return (entry.isEmpty() ? "" : entry + ";") + sql + ";" + exit;
  }
}
