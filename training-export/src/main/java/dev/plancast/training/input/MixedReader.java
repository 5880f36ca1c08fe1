package dev.plancast.training.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/**
 * Reads UTF-8, and takes each byte that isn't UTF-8 as Windows-1252. A choice made once for the
 * file could be wrong, as its first accent may be a gigabyte in. For one thread.
 */
final class MixedReader extends Reader {

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final int BUFFER_SIZE = 1 << 13;

  private final InputStream in;
  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.wrap(new byte[BUFFER_SIZE]).flip();
  private final CharBuffer characters = CharBuffer.allocate(BUFFER_SIZE).flip();
  private boolean ended;

  MixedReader(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(char[] out, int offset, int length) throws IOException {
    while (!characters.hasRemaining()) {
      if (ended) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, characters.remaining());
    characters.get(out, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    byte[] more = in.readNBytes(bytes.compact().remaining());
    ended = more.length == 0;
    bytes.put(more).flip();
    characters.clear();
    // No byte gives more than one character, so they always fit.
    while (utf8.decode(bytes, characters, ended).isError()) {
      characters.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
    }
    characters.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
