package dev.plancast.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/**
 * Stores whole numbers in seven bits a byte, lowest first, and bytes or text after their length.
 * Reading what is damaged throws {@link IllegalArgumentException}.
 */
public final class Varints {

  private Varints() {}

  public static void write(ByteArrayOutputStream out, long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      out.write((int) rest | 0x80);
    }
    out.write((int) rest);
  }

  public static long read(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && in.hasRemaining(); shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new IllegalArgumentException("a number has no end");
  }

  public static int read(ByteBuffer in, int least, int most) {
    long value = read(in);
    if (value < least || value > most) {
      throw new IllegalArgumentException("no number from " + least + " to " + most);
    }
    return (int) value;
  }

  public static void writeBytes(ByteArrayOutputStream out, byte[] bytes) {
    write(out, bytes.length);
    out.writeBytes(bytes);
  }

  public static byte[] readBytes(ByteBuffer in) {
    byte[] bytes = new byte[read(in, 0, in.remaining() - 1)];
    in.get(bytes);
    return bytes;
  }

  public static void writeText(ByteArrayOutputStream out, String text) {
    writeBytes(out, text.getBytes(UTF_8));
  }

  public static String readText(ByteBuffer in) {
    return new String(readBytes(in), UTF_8);
  }
}
