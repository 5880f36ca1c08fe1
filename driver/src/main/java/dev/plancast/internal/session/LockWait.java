package dev.plancast.internal.session;

/** Whether a statement was waiting for a lock when it was cancelled. */
public enum LockWait {
  YES,
  NO,
  UNKNOWN
}
