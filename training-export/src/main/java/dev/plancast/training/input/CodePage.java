package dev.plancast.training.input;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Takes a file's bytes that aren't UTF-8 as Windows-1252. No file names its code page, so this
 * stops at text that no Western language has, and otherwise tells of its guess. For one thread.
 */
final class CodePage {

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final char UNDEFINED = 0xFFFD;

  /** A word in another script is all such bytes, and a Western one has few in a row. */
  private static final int FOREIGN_RUN = 4;

  /** Where DOS and the Mac have accented letters, Windows has these marks. */
  private static final String NEVER_AFTER_A_LETTER = "ƒ‚„†‡ˆ‰‹";

  private final Path file;
  private final Consumer<String> notices;
  private long line = 1;
  private char previous;
  private int run;
  private boolean told;

  CodePage(Path file, Consumer<String> notices) {
    this.file = file;
    this.notices = notices;
  }

  /** Hears each of the file's characters in turn. */
  void follow(char c) {
    if (c == '\r' || (c == '\n' && previous != '\r')) {
      line++;
    }
    if (c < 0x80 || Character.isSpaceChar(c)) {
      run = 0;
    }
    previous = c;
  }

  /**
   * Decodes the byte that comes next.
   *
   * @param last whether it ends the file, where it may be a part of a character that was cut off
   */
  char decode(byte stray, boolean last) {
    char c = new String(new byte[] {stray}, WINDOWS_1252).charAt(0);
    run += c == previous || Character.isSpaceChar(c) ? 0 : 1;
    boolean foreign =
        c == UNDEFINED
            || run >= FOREIGN_RUN
            || (Character.isLetter(previous) && NEVER_AFTER_A_LETTER.indexOf(c) >= 0);
    if (foreign && !last) {
      throw new BadFileError(
          place() + "this is neither UTF-8 nor Windows-1252: convert the file to UTF-8 with iconv");
    }
    if (!told && !foreign) {
      told = true;
      notices.accept(
          place()
              + "this isn't UTF-8, and is read as Windows-1252 ("
              + c
              + "). If it has another code page, convert the file to UTF-8 with iconv.");
    }
    return c;
  }

  private String place() {
    return file + ", line " + line + ": ";
  }
}
