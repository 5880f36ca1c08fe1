package dev.plancast.internal.session;

/** Whether a statement was waiting, for a lock or a standby, when the server was asked. */
public enum LockWait {
  YES,
  NO,
  UNKNOWN
}
