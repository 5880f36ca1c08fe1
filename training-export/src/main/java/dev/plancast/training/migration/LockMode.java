package dev.plancast.training.migration;

import java.util.Arrays;
import java.util.Optional;

/** PostgreSQL's locks on a table, from the weakest. */
public enum LockMode {
  ACCESS_SHARE("AccessShareLock"),
  ROW_SHARE("RowShareLock"),
  ROW_EXCLUSIVE("RowExclusiveLock"),
  SHARE_UPDATE_EXCLUSIVE("ShareUpdateExclusiveLock"),
  SHARE("ShareLock"),
  SHARE_ROW_EXCLUSIVE("ShareRowExclusiveLock"),
  EXCLUSIVE("ExclusiveLock"),
  ACCESS_EXCLUSIVE("AccessExclusiveLock");

  private final String spelling;

  LockMode(String spelling) {
    this.spelling = spelling;
  }

  /** Reads a mode of {@code pg_locks}, which also lists predicate locks. */
  static Optional<LockMode> of(String spelling) {
    return Arrays.stream(values()).filter(mode -> mode.spelling.equals(spelling)).findFirst();
  }

  Blocked blocked() {
    if (this == ACCESS_EXCLUSIVE) {
      return Blocked.READS_AND_WRITES;
    }
    return compareTo(SHARE) >= 0 ? Blocked.WRITES : Blocked.NOTHING;
  }

  @Override
  public String toString() {
    return spelling;
  }
}
