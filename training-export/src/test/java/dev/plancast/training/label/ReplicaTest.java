package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.Await;
import dev.plancast.training.Library;
import dev.plancast.training.Standby;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.UserError;
import dev.plancast.training.cli.Run;
import dev.plancast.training.statistics.PlannerStatistics;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplicaTest {

  @TempDir Path folder;

  @Test
  void aStandbySharesTheWorkAndThePrimaryCarriesOnWhenItDies() throws Exception {
    Survey survey = Library.survey(Library.URL, Library.LOG);
    List<String> warnings = new CopyOnWriteArrayList<>();
    Path labels = folder.resolve("labels");
    Collector collector;
    FutureTask<Void> run;
    try (EmbeddedPostgres standby = Standby.start(folder.resolve("standby"))) {
      String url = TestPostgres.onPort(Library.URL, standby.getPort());
      assertThat(TestPostgres.value(url, "SELECT pg_is_in_recovery()")).isEqualTo("t");
      assertThat(PlannerStatistics.of(Library.survey(url, List.of()).stored(), "").tables())
          .anyMatch(table -> table.size().pages() > 0 && !table.columns().isEmpty());
      collector = new Collector(List.of(Library.server(Library.URL), Library.server(url)), survey);
      run =
          new FutureTask<>(
              () -> {
                collector.collect(
                    labels,
                    new LabelLimits(Instant.now().plusSeconds(300), Integer.MAX_VALUE, 1),
                    0,
                    warnings::add);
                return null;
              });
      new Thread(run).start();
      Await.until(
          () -> collector.counts().labels() > 20 && isLabelling(url) && isLabelling(Library.URL));
    }
    Await.until(() -> !warnings.isEmpty());
    int atTheLoss = collector.counts().labels();
    Await.until(() -> collector.counts().labels() > atTheLoss + 10);
    collector.stop();
    run.get();

    assertThat(warnings).singleElement().asString().contains("lost the connection", "carry on");
    List<String> labelled = new ArrayList<>();
    LabelStore.forEach(labels, label -> labelled.add(label.query().sql()));
    assertThat(labelled).hasSize(collector.counts().labels()).doesNotHaveDuplicates();
  }

  @Test
  void losingTheOnlyServerKeepsTheLabelsAndSaysWhere() throws Exception {
    String url = TestPostgres.newDatabase("CREATE TABLE t AS SELECT generate_series(1, 500) AS id");
    String name = TestPostgres.value(url, "SELECT current_database()");
    Collector collector =
        new Collector(List.of(Library.server(url)), Library.survey(url, List.of()));
    FutureTask<Void> drop =
        new FutureTask<>(
            () -> {
              Await.until(() -> collector.counts().labels() > 5);
              TestPostgres.execute(
                  TestPostgres.url("postgres"), "DROP DATABASE " + name + " WITH (FORCE)");
              return null;
            });
    new Thread(drop).start();

    assertThatThrownBy(
            () ->
                collector.collect(
                    folder,
                    new LabelLimits(Instant.now().plusSeconds(300), Integer.MAX_VALUE, 0.2),
                    0,
                    warning -> {}))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("The labels so far are in " + folder);
    assertThat(LabelStore.read(folder).examples()).hasSizeGreaterThan(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"collect", "train"})
  void aSecondUrlWithOtherTablesIsRefused(String command) {
    String other = TestPostgres.url("postgres");

    Run run =
        Run.plancast(command, "--url", Library.URL, "--url", other, "--out", folder.resolve("out"));

    assertThat(run.err()).contains("/postgres lacks ", "a copy of the same database");
    assertThat(run.status()).isOne();
  }

  private static boolean isLabelling(String url) {
    return TestPostgres.value(
            url,
            "SELECT count(*) > 0 FROM pg_stat_activity WHERE application_name = 'plancast' AND query LIKE 'EXPLAIN (ANALYZE%t1%'")
        .equals("t");
  }
}
