package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.fit.Example;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Labels that were stored in format 2 open whole. Those files are never written again. */
class StoredLabelsTest {

  private static final LabelStore STORE =
      LabelStore.read(Path.of("src/test/resources/formats/labels-2"));

  @Test
  void everyLabelOpensWithItsShape() {
    assertThat(STORE.damaged()).isZero();
    assertThat(STORE.examples())
        .hasSize(60)
        .anyMatch(example -> example.group().startsWith(Example.loggedGroup("")));
  }

  @Test
  void theSamplesKeepTheirWeightsTheirTimeAndTheLogsJoins() {
    Snapshot snapshot = STORE.snapshot();
    TableSample visits = snapshot.sample(new TableName("public", "visit")).orElseThrow();

    assertThat(visits.weights().sum(null).rows()).isEqualTo(4_000);
    assertThat(snapshot.usage().joins()).isNotEmpty();
    assertThat(snapshot.sampledAt()).isPresent();
  }
}
