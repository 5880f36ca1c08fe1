package dev.plancast.internal.sample;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Pattern;

/**
 * Stands in for text that a model doesn't keep. A digest doesn't give its text back, but whoever
 * guesses a text can test the guess.
 */
public final class Digests {

  /** Among a million values, 48 bits leave a chance of one in 500 that any two are confused. */
  private static final int BITS = 48;

  private static final String PREFIX = "plancast digest ";
  private static final Pattern STAND_IN = Pattern.compile(PREFIX + "\\d{1,15}");

  private static final String UUID_PREFIX = "00000000-0000-0000-d16e-";

  private Digests() {}

  /** Returns a stand-in that the type {@code uuid} accepts. It has the same digest. */
  public static String uuidStandIn(String text) {
    return UUID_PREFIX + "%012x".formatted(of(text));
  }

  /** Returns the stand-in for a digest, as a sample prints it. */
  public static String standInOfDigest(String digest) {
    return PREFIX + digest;
  }

  /** Returns what a stored label holds in place of a text. It has the same digest. */
  public static String standIn(String text) {
    return PREFIX + of(text);
  }

  static long of(String text) {
    if (text.startsWith(PREFIX) && STAND_IN.matcher(text).matches()) {
      return Long.parseLong(text.substring(PREFIX.length()));
    }
    if (text.startsWith(UUID_PREFIX) && text.matches(UUID_PREFIX + "[0-9a-f]{12}")) {
      return Long.parseLong(text.substring(UUID_PREFIX.length()), 16);
    }
    try {
      byte[] hash =
          MessageDigest.getInstance("SHA-256")
              .digest((PREFIX + text).getBytes(StandardCharsets.UTF_8));
      return ByteBuffer.wrap(hash).getLong() >>> (Long.SIZE - BITS);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }
}
