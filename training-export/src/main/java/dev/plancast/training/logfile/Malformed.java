package dev.plancast.training.logfile;

/** A place in a file that can't be read with certainty. Its message never quotes the file. */
final class Malformed extends RuntimeException {

  private static final long serialVersionUID = 1L;

  Malformed(long line, String problem) {
    super("line " + line + ": " + problem);
  }
}
