package dev.plancast.internal.function;

import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * As much of a column's collation as can be reproduced outside the server. Immutable.
 *
 * @param byteOrder whether text sorts by code point
 * @param labels an enum's labels in their order, and for another type none
 */
public record Collation(boolean byteOrder, Casing casing, List<String> labels) {

  /** The collation {@code C.UTF-8}. */
  public static final Collation CODE_POINTS = new Collation(true, Casing.BY_CHARACTER);

  public static final Collation UNKNOWN = new Collation(false, Casing.UNKNOWN);

  public Collation(boolean byteOrder, Casing casing) {
    this(byteOrder, casing, List.of());
  }

  /** How letters change case. */
  public enum Casing {
    /** Only ASCII letters change, as in the locale C. */
    ASCII_ONLY,
    /** Each character maps to one other, as in the C library's Unicode locales. */
    BY_CHARACTER,
    /** ASCII letters change as usual, and others by rules that depend on their context. */
    BY_CONTEXT,
    /** Even ASCII letters differ, as in Turkish. */
    UNKNOWN
  }

  public String lower(String text) {
    return map(text, Character::toLowerCase);
  }

  String upper(String text) {
    return map(text, Character::toUpperCase);
  }

  private String map(String text, IntUnaryOperator change) {
    InexactEvaluationException.unless(casing != Casing.UNKNOWN);
    StringBuilder changed = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      InexactEvaluationException.unless(
          c < 0x80 || casing != Casing.BY_CONTEXT || !dependsOnContext(c));
      changed.appendCodePoint(c < 0x80 || casing != Casing.ASCII_ONLY ? change.applyAsInt(c) : c);
    }
    return changed.toString();
  }

  /** Latin-1 without its sharp s, and Cyrillic, are the cased letters known to be regular. */
  private static boolean dependsOnContext(int c) {
    boolean regular = (c <= 0xFF && c != 0xDF) || (c >= 0x400 && c <= 0x4FF);
    return !regular
        && (Character.isLowerCase(c) || Character.isUpperCase(c) || Character.isTitleCase(c));
  }
}
