package dev.plancast.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodesTest {

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 300, 5_000})
  void everyWayOfSearchingFindsWhatAScanDoes(int highest) {
    Random random = new Random(highest);
    // A few codes have most of the rows, and many have none.
    int[] values =
        IntStream.range(0, 3_001)
            .map(row -> (int) ((highest + 1) * Math.pow(random.nextDouble(), 6)))
            .toArray();
    Codes codes = new Codes(values, highest);

    for (int draw = 0; draw < 300; draw++) {
      int from = draw % 3 == 0 ? draw % 4 : random.nextInt(highest + 2);
      int to = from + (draw % 2 == 0 ? 1 : random.nextInt(highest + 2));
      BitSet wanted = new BitSet();
      random.ints(draw * draw / 50, 0, highest + 1).forEach(wanted::set);

      assertThat(codes.between(from, to))
          .isEqualTo(Bits.where(values.length, row -> values[row] >= from && values[row] < to));
      assertThat(codes.in(wanted))
          .isEqualTo(Bits.where(values.length, row -> wanted.get(values[row])));
    }
  }
}
