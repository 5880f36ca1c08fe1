package dev.plancast.training.sample;

import static dev.plancast.training.sample.AwkwardDatabase.OWNER_URL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.training.UserError;
import dev.plancast.training.catalog.Selection;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SelectionTest {

  @Test
  void patternsForAPartitionedTableReachItsPartitions() {
    Selection selection = Selection.of(List.of("visits", "a.b*"), List.of("*_later"), List.of());
    Snapshot snapshot = Snapshots.take(OWNER_URL, selection);
    assertThat(snapshot.catalog().tables())
        .extracting(table -> table.name().name())
        .containsExactly(AwkwardDatabase.ODD_NAME, "visits", "visits_2023");
    assertThat(snapshot.catalog().foreignKeys()).isEmpty();
  }

  @Test
  void leftOutColumnIsInNoSampleOrKeyCount() {
    assertThat(stored(List.of("people.secret"))).contains(AwkwardDatabase.SECRET);
    assertThat(stored(List.of("people.secret", "visits.secret", "public.animals.s*")))
        .doesNotContain(AwkwardDatabase.SECRET)
        .contains("Person ");
    assertThat(stored(List.of("*"))).doesNotContain(AwkwardDatabase.SECRET, "Person ", "山田");
  }

  @Test
  void patternThatMatchesNothingIsAnError() {
    assertThatThrownBy(() -> stored(List.of("people.secert")))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("no column")
        .hasMessageContaining("people.secert");
    Selection typo = Selection.of(List.of(), List.of("poeple"), List.of());
    assertThatThrownBy(() -> Snapshots.take(OWNER_URL, typo)).hasMessageContaining("poeple");
  }

  private static String stored(List<String> excludedColumns) {
    Selection selection = Selection.of(List.of(), List.of(), excludedColumns);
    Snapshot snapshot = Snapshots.take(OWNER_URL, selection, 1, new SampleSize(50, 1 << 22));
    return SnapshotCodec.encode(snapshot).values().stream()
        .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
        .collect(Collectors.joining());
  }
}
