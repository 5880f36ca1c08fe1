package dev.plancast.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WeightsTest {

  @Test
  void sumIsThatOfEachRowsWeightWhereverStrataEnd() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      Weights weights =
          new Weights(
              random
                  .ints(1 + random.nextInt(5), 0, 5)
                  .mapToObj(
                      weight ->
                          new Weights.Stratum(
                              32 * random.nextInt(5) + random.nextInt(2), weight, false))
                  .toList());
      assertThat(IntStream.range(0, weights.size()).mapToDouble(weights::of).toArray())
          .containsExactly(
              weights.strata().stream()
                  .flatMapToDouble(it -> DoubleStream.generate(it::weight).limit(it.size()))
                  .toArray());
      long[] bits = Bits.where(weights.size(), row -> random.nextBoolean());

      assertThat(weights.sum(bits).rows())
          .isEqualTo(BitSet.valueOf(bits).stream().mapToDouble(weights::of).sum());
      assertThat(weights.sum(bits).hits())
          .isEqualTo(BitSet.valueOf(bits).stream().filter(row -> weights.of(row) > 0).count());
    }
  }
}
