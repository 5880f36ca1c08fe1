package dev.plancast.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.predicate.Operator;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HashBitmapTest {

  private final HashBitmap bitmap = new HashBitmap();

  @Test
  void patternSetsABitForEachCharacterAndNoneForWildcards() {
    float[] out = new float[bitmap.width() + 2];
    Arrays.fill(out, 7);
    bitmap.encode("title", Operator.LIKE, "%Di_nn%", out, 1);
    assertThat(IntStream.range(0, bitmap.width()).filter(bit -> out[bit + 1] != 0))
        .containsExactly((int) 'D', (int) 'i', (int) 'n');
    assertThat(out).startsWith(7).endsWith(7);
  }

  @Test
  void characterBeyondAsciiSetsOneBit() {
    float[] out = new float[bitmap.width()];
    bitmap.encode("title", Operator.EQUAL, "😀", out, 0);
    assertThat(out).containsOnly(0, 1).containsOnlyOnce(1);
  }
}
