package dev.plancast.training.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;

/**
 * Reads UTF-8, and takes each byte that isn't UTF-8 in a code page. A choice made once for the file
 * could be wrong, as its first accent may be a gigabyte in. For one thread.
 */
final class MixedReader extends Reader {

  private static final int BUFFER_SIZE = 1 << 13;

  private final InputStream in;
  private final CodePage codePage;
  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.wrap(new byte[BUFFER_SIZE]).flip();
  private final CharBuffer characters = CharBuffer.allocate(BUFFER_SIZE).flip();
  private boolean ended;

  MixedReader(InputStream in, CodePage codePage) {
    this.in = in;
    this.codePage = codePage;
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
    int followed = 0;
    while (utf8.decode(bytes, characters, ended).isError()) {
      followed = follow(followed);
      characters.put(codePage.decode(bytes.get(), ended));
    }
    follow(followed);
    characters.flip();
  }

  private int follow(int from) {
    for (int i = from; i < characters.position(); i++) {
      codePage.follow(characters.get(i));
    }
    return characters.position();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
