package dev.plancast.internal.text;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Stores whole numbers in seven bits a byte, lowest first, as most of a trie's are small. */
final class Varints {

  private Varints() {}

  static void write(ByteArrayOutputStream out, int value) {
    int rest = value;
    for (; rest >= 0x80; rest >>>= 7) {
      out.write(rest | 0x80);
    }
    out.write(rest);
  }

  /** Reads a number, and throws {@link IllegalArgumentException} unless it is in the range. */
  static int read(ByteBuffer in, int least, int most) {
    long value = 0;
    for (int shift = 0; shift < Integer.SIZE && in.hasRemaining(); shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        if (value < least || value > most) {
          break;
        }
        return (int) value;
      }
    }
    throw new IllegalArgumentException("no number from " + least + " to " + most);
  }

  static void writeBytes(ByteArrayOutputStream out, byte[] bytes) {
    write(out, bytes.length);
    out.writeBytes(bytes);
  }

  static byte[] readBytes(ByteBuffer in) {
    byte[] bytes = new byte[read(in, 0, in.remaining() - 1)];
    in.get(bytes);
    return bytes;
  }
}
