package dev.plancast.internal.observe.learn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RunSamplerTest {

  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  private final RunSampler sampler = new RunSampler(10, 0);

  @Test
  void picksABurstAndThenItsRateAndSavesUpNoMoreThanTheBurst() {
    assertThat(picksOfAThousandRuns(0)).isEqualTo(501);
    assertThat(picksOfAThousandRuns(3 * SECOND)).isEqualTo(30);
    assertThat(picksOfAThousandRuns(3_600 * SECOND)).isEqualTo(501);
  }

  private long picksOfAThousandRuns(long now) {
    return IntStream.range(0, 1_000).filter(run -> sampler.picks(now)).count();
  }
}
