package dev.plancast.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundedCacheTest {
  private final MemoryBudget budget = new MemoryBudget(1_000);
  private final BoundedCache<Integer, String> cache = new BoundedCache<>(budget);

  @Test
  void cachesShareOneCeiling() {
    BoundedCache<Integer, String> other = new BoundedCache<>(budget);
    IntStream.range(0, 10_000).forEach(key -> (key % 2 == 0 ? cache : other).put(key, "value", 10));
    assertThat(kept(cache, 10_000) + kept(other, 10_000)).isEqualTo(100);
  }

  @Test
  void entryThatReplacesASmallerOneCountsInFull() {
    for (int key = 0; key < 1_000; key++) {
      cache.put(key, "small", 1);
      cache.put(key, "large", 50);
    }
    assertThat(kept(cache, 1_000)).isEqualTo(20);
  }

  @Test
  void entryThatIsOftenRenewedPushesOutNoOther() {
    cache.put(1, "quiet", 10);
    IntStream.range(0, 1_000).forEach(round -> cache.put(2, "busy", 10));
    assertThat(cache.get(1)).isEqualTo("quiet");
  }

  @Test
  void entryThatIsReadNowAndThenOutlastsAFloodOfOthers() {
    cache.put(-1, "wanted", 10);
    for (int key = 0; key < 10_000; key++) {
      cache.put(key, "once", 10);
      if (key % 50 == 0) {
        assertThat(cache.get(-1)).isEqualTo("wanted");
      }
    }
  }

  @Test
  void importantEntryOutlastsSeveralFillingsUnread() {
    cache.putImportant(-1, "cancelled", 10);
    IntStream.range(0, 400).forEach(key -> cache.put(key, "once", 10));
    assertThat(cache.get(-1)).isEqualTo("cancelled");
  }

  @Test
  void uselessEntriesGoBeforeRoomIsShort() {
    IntStream.range(0, 90).forEach(key -> cache.put(key, "expired", 10, -1));
    assertThat(kept(cache, 90)).isZero();
  }

  @Test
  void entryThatWouldCrowdOutManyIsNotKeptNorIsTheOneThatItReplaces() {
    cache.put(1, "small", 10);
    cache.put(1, "huge", 400);
    assertThat(cache.get(1)).isNull();
  }

  private static long kept(BoundedCache<Integer, String> cache, int keys) {
    return IntStream.range(0, keys).filter(key -> cache.get(key) != null).count();
  }
}
