package dev.plancast.training.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.XZInputStream;

/** The ways in which log rotation packs a file. Several packed files may be joined end to end. */
enum Compression {
  GZIP("1f8b"),
  BZIP2("425a683[1-9]"),
  XZ("fd377a585a00");

  private static final int BUFFER_BYTES = 1 << 16;

  private final String firstBytes;

  Compression(String firstBytes) {
    this.firstBytes = firstBytes;
  }

  static Optional<Compression> of(byte[] head) {
    String hex = HexFormat.of().formatHex(head);
    return Arrays.stream(values()).filter(it -> hex.matches(it.firstBytes + ".*")).findFirst();
  }

  /** Unpacks a stream. Reading the result throws {@link BadFileError} where it is damaged. */
  InputStream unpack(Path file, InputStream packed) {
    try {
      return new FilterInputStream(open(packed)) {
        @Override
        public int read(byte[] buffer, int offset, int length) {
          try {
            return in.read(buffer, offset, length);
          } catch (IOException e) {
            throw damaged(file, e);
          }
        }

        /** xz repeats its error here, and a buffer asks after each read. */
        @Override
        public int available() {
          return 0;
        }
      };
    } catch (IOException e) {
      throw damaged(file, e);
    }
  }

  private InputStream open(InputStream packed) throws IOException {
    return switch (this) {
      case GZIP -> new GZIPInputStream(neverIdle(packed), BUFFER_BYTES);
      case BZIP2 -> new BZip2CompressorInputStream(packed, true);
      case XZ -> new XZInputStream(packed);
    };
  }

  private BadFileError damaged(Path file, IOException cause) {
    String kind = name().toLowerCase(Locale.ROOT);
    return new BadFileError(
        file + " is a damaged or cut-off " + kind + " file: copy it again", cause);
  }

  /** GZIPInputStream takes a pipe's pause between two joined files for the end of them all. */
  private static InputStream neverIdle(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int available() {
        return 1;
      }
    };
  }
}
