package dev.plancast.internal.jvm;

/** Hashes of 64 bits. With {@code hashCode}, values as plain as "Aa" and "BB" would be one. */
public final class Digest {
  private static final long ODD = 0x9E3779B97F4A7C15L;
  private static final int CHARS_PER_LONG = Long.SIZE / Character.SIZE;

  private Digest() {}

  /** Returns a digest that also stands for the number. */
  public static long of(long digest, long number) {
    long mixed = (Long.rotateLeft(digest, 23) + number + 1) * ODD;
    return mixed ^ (mixed >>> 32);
  }

  /** Returns a digest that also stands for the text. */
  public static long of(long digest, String text) {
    return of(digest, text, text.length());
  }

  /** Returns a digest that also stands for a text's length, and for so many of its characters. */
  public static long of(long digest, String text, int most) {
    long mixed = of(digest, text.length());
    long chars = 0;
    for (int i = 0; i < Math.min(text.length(), most); i++) {
      chars = (chars << Character.SIZE) | text.charAt(i);
      if (i % CHARS_PER_LONG == CHARS_PER_LONG - 1) {
        mixed = of(mixed, chars);
      }
    }
    return of(mixed, chars);
  }
}
