package dev.plancast.training.input;

/** What the version that a stored file states means to this release. */
public enum FormatVersion {
  READABLE,
  LATER,
  /** No release writes it. */
  DAMAGED;

  public static FormatVersion of(String stated, int current) {
    if (!stated.matches("[1-9]\\d{0,2}")) {
      return DAMAGED;
    }
    return Integer.parseInt(stated) <= current ? READABLE : LATER;
  }
}
