package dev.plancast.internal.model;

import static dev.plancast.TestDatabase.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.PlancastDataSource;
import dev.plancast.TestDatabase;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.option.Options;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ModelsTest {

  @Test
  void modelIsUnloadedAfterItsLastHolderAndLoadedAnewForTheNext() throws Exception {
    Models models = new Models(Duration.ZERO);
    Model first = hold(models);
    assertThat(hold(models)).isSameAs(first);
    first.release();
    Thread.sleep(50);
    first.requireAvailable();

    first.release();
    await(first::isUnloaded);
    assertThatThrownBy(first::requireAvailable).hasMessageContaining("unloaded");

    Model second = hold(models);
    second.requireAvailable();
    assertThat(second).isNotSameAs(first);
    second.release();
  }

  @Test
  void updateForAReplacedVersionReachesNoScorer() {
    Model model =
        new Model(Model.Version.of(Model.Loaded.of(PlannerScorer.INSTANCE)), null, Duration.ZERO);
    Object first = model.version();
    model.replace(PlannerScorer.INSTANCE);
    List<String> heard = new ArrayList<>();

    model.updateScorer(first, scorer -> heard.add("first"));
    model.updateScorer(model.version(), scorer -> heard.add("second"));
    assertThat(heard).containsExactly("second");
  }

  @Test
  void holderWhoComesWithinTheGraceKeepsTheModel() throws Exception {
    Models models = new Models(Duration.ofMillis(500));
    Model model = hold(models);
    model.release();
    assertThat(hold(models)).isSameAs(model);
    Thread.sleep(700);
    model.requireAvailable();

    model.release();
    await(model::isUnloaded);
  }

  @Test
  void connectionsAndDataSourcesHoldTheirModelUntilTheyAreClosed() throws Exception {
    // No other test asks for this device, so the model is this test's own.
    String url = TestDatabase.create("").url("plancast.device=cpu&plancast.gpuMegabytes=77");
    Set<Thread> earlier = countdowns();
    Connection direct = DriverManager.getConnection(url);
    try (PlancastDataSource source = new PlancastDataSource()) {
      source.setUrl(url);
      source.getConnection().close();
      direct.close();
      direct.close();
      assertThat(countdowns()).isSubsetOf(earlier);
    }
    assertThat(countdowns()).filteredOn(thread -> !earlier.contains(thread)).hasSize(1);
  }

  private static Set<Thread> countdowns() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("plancast-model-unload"))
        .collect(Collectors.toSet());
  }

  private static Model hold(Models models) throws SQLException {
    return models.hold(Options.of(Map.of()));
  }
}
