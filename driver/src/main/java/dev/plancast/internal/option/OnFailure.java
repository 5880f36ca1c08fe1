package dev.plancast.internal.option;

/** What happens to work that can't be estimated. */
public enum OnFailure {
  ALLOW,
  REJECT
}
