package dev.plancast.internal.text;

import dev.plancast.internal.predicate.Operator;
import java.util.Arrays;

/**
 * The paper's hash bitmap: each character of a string sets one bit, so a keyword's bits are among
 * those of every value that holds it. It needs no data. Immutable.
 */
public final class HashBitmap implements StringEncoder {

  /** Gives each ASCII character a bit of its own. */
  private static final int WIDTH = 128;

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void encode(String column, Operator operator, String operand, float[] out, int offset) {
    Arrays.fill(out, offset, offset + WIDTH, 0);
    for (Keyword keyword : Keyword.of(operator, operand)) {
      keyword.text().codePoints().forEach(character -> out[offset + character % WIDTH] = 1);
    }
  }
}
