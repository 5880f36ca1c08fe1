package dev.plancast;

/** What the guard decided about a statement. */
public enum Verdict {
  /** It runs, and met no limit. */
  ALLOWED,
  /** It runs with a warning. */
  WARNED,
  /** It runs, although all or part of it couldn't be estimated. */
  UNESTIMATED,
  /** It runs only because {@code plancast.dryRun} is set. */
  WOULD_REJECT,
  /** It doesn't run, or its trial was stopped and undone. */
  REJECTED
}
