package dev.plancast.training.input;

/** A place in a file that can't be read with certainty. Its message never quotes the file. */
public final class MalformedLine extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public MalformedLine(long line, String problem) {
    super("line " + line + ": " + problem);
  }
}
