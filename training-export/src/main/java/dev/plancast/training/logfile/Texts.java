package dev.plancast.training.logfile;

/** Takes what a {@link Format} finds. */
interface Texts {

  /** Takes a text, which may hold several statements, or none. */
  void accept(String text);

  /** Hears of an entry that is past {@link Entries#MAX_LENGTH}, and so wasn't read whole. */
  void skipTooLong();
}
