package dev.plancast.internal.jvm;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class FaultsTest {

  @Test
  void aFaultIsNewOnceAndCountedEachTimeAndIsThenNoLongerRecent() {
    String message = "A test fell back";
    long before = Faults.total();

    assertThat(List.of(Faults.count(message), Faults.count(message))).containsExactly(true, false);

    assertThat(Faults.total()).isGreaterThanOrEqualTo(before + 2);
    assertThat(Faults.within(Duration.ofHours(1))).containsEntry(message, 2L);
    assertThat(Faults.within(Duration.ZERO)).doesNotContainKey(message);
  }
}
