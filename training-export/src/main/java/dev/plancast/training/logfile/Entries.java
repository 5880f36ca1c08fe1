package dev.plancast.training.logfile;

/** Bounds the memory that one entry of a file may take. */
final class Entries {

  /** The most characters of a statement: room for 65,535 long parameters. */
  static final int MAX_LENGTH = 8_000_000;

  /** A line that is cut off here is still too long to be kept, even without its prefix. */
  static final int LONGEST_LINE = 2 * MAX_LENGTH;

  static final String TOO_LONG = "for having over 8 million characters";

  static final String CUT_SHORT = "for being cut short";

  private Entries() {}

  /** Adds a line to an entry, unless that is already too long to be kept. */
  static void append(StringBuilder entry, String line) {
    if (entry.length() <= MAX_LENGTH) {
      entry.append('\n').append(line);
    }
  }
}
