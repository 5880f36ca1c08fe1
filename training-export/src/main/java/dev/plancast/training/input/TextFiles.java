package dev.plancast.training.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.plancast.training.UserError;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Opens users' text files, whatever tool saved them. It goes by content, never by name. */
public final class TextFiles {

  private static final int BUFFER_BYTES = 1 << 16;
  private static final int SNIFFED_BYTES = 1024;
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private TextFiles() {}

  /**
   * Streams a file or pipe that is compressed or not, in UTF-8, UTF-16 or Windows-1252, without its
   * byte order mark. Line ends are left as they are.
   *
   * @param notices hears when an encoding is a guess
   * @throws BadFileError if it can't be opened or isn't text, and later if it has another code page
   */
  public static BufferedReader open(Path file, Consumer<String> notices) {
    if (!Files.exists(file)) {
      throw new BadFileError(file + " doesn't exist: check the path");
    }
    if (Files.isDirectory(file)) {
      throw new BadFileError(file + " is a folder: name the files in it");
    }
    try {
      // Files.newInputStream seeks, which a pipe can't.
      InputStream bytes = new FileInputStream(file.toFile());
      try {
        return withoutMark(decoded(file, unpacked(file, bytes), notices));
      } catch (IOException | UserError e) {
        bytes.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** Words a failure to read a file for the user. */
  public static BadFileError unreadable(Path file, IOException cause) {
    return new BadFileError(file + " can't be read: " + cause.getMessage(), cause);
  }

  private static InputStream unpacked(Path file, InputStream bytes) throws IOException {
    InputStream in = new BufferedInputStream(bytes, BUFFER_BYTES);
    Optional<Compression> compression = Compression.of(peek(in));
    return compression.isEmpty()
        ? in
        : new BufferedInputStream(compression.get().unpack(file, in), BUFFER_BYTES);
  }

  private static Reader decoded(Path file, InputStream in, Consumer<String> notices)
      throws IOException {
    byte[] head = peek(in);
    // ASCII in UTF-16 has a zero in every other byte, and other text has none.
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    int many = head.length / 8;
    if (startsWith(head, 0xFE, 0xFF) || (zeros[0] > many && zeros[1] <= many / 4)) {
      return new InputStreamReader(in, UTF_16BE);
    }
    if (zeros[0] <= many && (startsWith(head, 0xFF, 0xFE) || zeros[1] > 2 * many)) {
      return new InputStreamReader(in, UTF_16LE);
    }
    if (zeros[0] + zeros[1] > 0) {
      throw new BadFileError(
          file + " isn't text: save it as UTF-8, plain or packed with gzip, bzip2 or xz");
    }
    return new MixedReader(in, new CodePage(file, notices));
  }

  private static BufferedReader withoutMark(Reader text) throws IOException {
    BufferedReader reader = new BufferedReader(text, BUFFER_BYTES);
    reader.mark(1);
    if (reader.read() != BYTE_ORDER_MARK) {
      reader.reset();
    }
    return reader;
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(SNIFFED_BYTES);
    byte[] head = in.readNBytes(SNIFFED_BYTES);
    in.reset();
    return head;
  }

  private static boolean startsWith(byte[] head, int first, int second) {
    return head.length >= 2 && head[0] == (byte) first && head[1] == (byte) second;
  }
}
