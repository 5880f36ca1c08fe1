package dev.plancast.training.logfile;

/** Takes what a {@link Format} finds. */
interface StatementSink {

  /** Takes a text, which may hold several statements, or none. */
  void accept(String text);

  /** Takes a text that stands for several calls. */
  default void accept(String text, long calls) {
    accept(text);
  }

  /**
   * Hears of an entry that may be a statement, and wasn't read whole.
   *
   * @param reason follows "skipped 2 of its statements"
   */
  void skip(long line, String reason);

  /**
   * Hears of an entry that reports no new statement, such as an error or another program's line.
   */
  void passOver();
}
