package dev.plancast.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundedCacheTest {

  private final BoundedCache<Integer, String> cache = new BoundedCache<>(1_000);

  @Test
  void keepsTheNewestEntriesWithinItsBudget() {
    IntStream.range(0, 10_000).forEach(key -> cache.put(key, "value", 10));

    assertThat(IntStream.range(0, 10_000).filter(key -> cache.get(key) != null))
        .hasSizeBetween(50, 102)
        .allMatch(key -> key >= 10_000 - 102);
  }

  @Test
  void entryThatReplacesASmallerOneCountsInFull() {
    for (int key = 0; key < 1_000; key++) {
      cache.put(key, "small", 1);
      cache.put(key, "large", 50);
    }
    assertThat(IntStream.range(0, 1_000).filter(key -> cache.get(key) != null))
        .hasSizeBetween(10, 22);
  }

  @Test
  void entryThatIsOftenRenewedPushesOutNoOther() {
    cache.put(1, "quiet", 10);
    IntStream.range(0, 1_000).forEach(round -> cache.put(2, "busy", 10));
    assertThat(cache.get(1)).isEqualTo("quiet");
  }

  @Test
  void entryThatWouldCrowdOutManyIsNotKept() {
    cache.put(1, "huge", 400);

    assertThat(cache.get(1)).isNull();
  }
}
