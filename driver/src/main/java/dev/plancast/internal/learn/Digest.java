package dev.plancast.internal.learn;

/** Hashes of 64 bits. With {@code hashCode}, values as plain as "Aa" and "BB" would be one. */
final class Digest {

  private static final long ODD = 0x9E3779B97F4A7C15L;

  private Digest() {}

  /** Returns a digest that also stands for the number. */
  static long of(long digest, long number) {
    long mixed = (Long.rotateLeft(digest, 23) + number + 1) * ODD;
    return mixed ^ (mixed >>> 32);
  }

  /** Returns a digest that also stands for the text. */
  static long of(long digest, String text) {
    long mixed = of(digest, text.length());
    for (int i = 0; i < text.length(); i++) {
      mixed = of(mixed, text.charAt(i));
    }
    return mixed;
  }
}
