package dev.plancast.internal.estimate.skip;

import java.util.List;

/** What a name in a statement stands for, and when that was last checked. Threads may share one. */
final class NamedTable {
  /**
   * A foreign key that refers to the table.
   *
   * @param table the name of the table that has it
   * @param onDelete {@code pg_constraint.confdeltype}
   */
  record ReferringKey(String table, char onDelete, List<String> columns, List<String> referred) {
    boolean cascades() {
      return onDelete == 'c';
    }

    /** Tells whether a delete changes the rows that refer to it, and doesn't only look for one. */
    boolean changesRows() {
      return onDelete != 'a' && onDelete != 'r';
    }
  }

  /**
   * What the catalog said.
   *
   * @param opaque whether it is a view, a foreign table or anything else that can't be bounded
   * @param stored the table and its partitions or children, or nothing for a name that isn't one
   * @param fingerprint a text that changes with the tables, their indexes or their statistics
   */
  record Contents(
      boolean opaque, List<StoredTable> stored, List<ReferringKey> keys, String fingerprint) {
    static final Contents UNREADABLE = new Contents(true, List.of(), List.of(), "unreadable");
  }

  final String name;
  final Contents contents;

  /** Readings of {@link System#nanoTime}. */
  final long readAt;

  volatile long checkedAt;

  /** Set for good once the catalog says otherwise, which ends every bound that rests on it. */
  volatile boolean outdated;

  /** Whether it must be checked before its next use, because a run has broken a bound. */
  volatile boolean needsCheck;

  NamedTable(String name, Contents contents, long readAt) {
    this.name = name;
    this.contents = contents;
    this.readAt = readAt;
    this.checkedAt = readAt;
  }
}
