package dev.plancast.training.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.UserError;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Split;
import dev.plancast.training.generate.TrainingQuery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollectorTest {

  private static final Survey SURVEY = Library.survey(Library.URL, Library.LOG);

  @TempDir Path folder;

  @Test
  void savesExecutedPlansWithTheirLimitsAndTheSnapshot() throws Exception {
    collect(Library.URL, SURVEY, 40);

    LabelStore store = LabelStore.read(folder);
    assertThat(store.examples()).hasSize(40);
    assertThat(labels()).allMatch(label -> label.referenceMillis().orElse(0) > 0);
    assertThat(store.snapshot().catalog().tables()).isEqualTo(SURVEY.snapshot().catalog().tables());
    Example limited =
        labels().stream()
            .filter(label -> label.query().sql().equals(Library.LOG.get(1)))
            .findFirst()
            .orElseThrow()
            .example();
    assertThat(limited.plan().limit()).hasValue(5);
    assertThat(limited.plan().root().actual().orElseThrow().rows()).isEqualTo(5);
  }

  @Test
  void savedLabelsKeepTheirShapesSoThatOneIsHeldOutWithAllItsValues() throws Exception {
    List<String> log =
        Stream.of("id", "author", "length", "rating", "price")
            .flatMap(
                column ->
                    Stream.of(11, 12, 13)
                        .map(value -> "SELECT * FROM books WHERE " + column + " = " + value))
            .toList();
    collect(Library.URL, Library.survey(Library.URL, log), 60);

    Split split = Split.of(LabelStore.read(folder).examples(), 0);

    String logged = Example.loggedGroup("");
    List<String> heldOut =
        split.validation().stream()
            .map(Example::group)
            .filter(it -> it.startsWith(logged))
            .toList();
    assertThat(heldOut).hasSizeGreaterThanOrEqualTo(3).containsOnly(heldOut.get(0));
    assertThat(split.training()).noneMatch(example -> heldOut.contains(example.group()));
  }

  @Test
  void aFolderIsStillTheDatabasesWhenMostPartitionsHaveGone() throws Exception {
    String url =
        TestPostgres.newDatabase(
            """
        CREATE TABLE t (n int) PARTITION BY LIST (n);
        CREATE TABLE t_1 PARTITION OF t FOR VALUES IN (1);
        CREATE TABLE t_2 PARTITION OF t FOR VALUES IN (2);
        INSERT INTO t VALUES (1), (2)""");
    collect(url, Library.survey(url, List.of()), 3);
    TestPostgres.execute(
        url,
        "DROP TABLE t_1, t_2; CREATE TABLE t_3 PARTITION OF t DEFAULT; INSERT INTO t VALUES (3)");

    collect(url, Library.survey(url, List.of()), 3);

    assertThat(labels()).hasSize(6);
  }

  @Test
  void collectingAfterACrashKeepsEveryWholeLabelAndRepeatsNone() throws Exception {
    collect(Library.URL, SURVEY, 20);
    byte[] bytes = Files.readAllBytes(folder.resolve("labels.jsonl"));
    Files.write(folder.resolve("labels.jsonl"), Arrays.copyOf(bytes, bytes.length - 30));

    collect(Library.URL, SURVEY, 20);

    LabelStore store = LabelStore.read(folder);
    assertThat(store.damaged()).isEqualTo(1);
    assertThat(labels().stream().map(label -> label.query().sql()))
        .hasSize(39)
        .doesNotHaveDuplicates();
  }

  @Test
  void skipsAndCountsLoggedStatementsAndChangesNoData() throws Exception {
    String url =
        TestPostgres.newDatabase(
            "CREATE TABLE t AS SELECT generate_series(1, 500) AS id; CREATE SEQUENCE s");
    List<String> log =
        List.of(
            "DELETE FROM t WHERE id > 5",
            "SELECT nextval('s')",
            "SELECT nothing FROM t",
            "SELECT ((");

    LabelCounts counts = collect(url, Library.survey(url, log), 40);

    assertThat(counts.summary())
        .contains(
            "Skipped 1 of the log's statements: calls a volatile function.",
            "Skipped 2 of the log's statements: fails on the server.",
            "  SELECT nextval(?)",
            "  SELECT nothing FROM t",
            "  SELECT ((");
    assertThat(labels())
        .anyMatch(label -> label.query().sql().equals("SELECT * FROM t WHERE id > 5"));
    assertThat(TestPostgres.value(url, "SELECT count(*) || ' ' || nextval('s') FROM t"))
        .isEqualTo("500 1");
  }

  @Test
  void aQueryThatTimesOutIsKeptAsALowerBound() throws Exception {
    String endless = "SELECT count(*) FROM books a, books b, books c, books d";
    try (ReadOnlySession session = new ReadOnlySession(Library.server(Library.URL))) {
      Labeller labeller =
          new Labeller(
              session,
              SURVEY.snapshot().catalog(),
              new TimeShares(Duration.ofSeconds(1)),
              Instant.now().plusSeconds(600));

      Example example =
          labeller
              .label(
                  new TrainingQuery(endless, OptionalDouble.empty(), TrainingQuery.Origin.LOGGED))
              .orElseThrow()
              .example();

      assertThat(example.timeoutMillis()).hasValue(200);
      assertThat(example.plan().root().actual()).isEmpty();
    }
  }

  @Test
  void aLoadLimitRestsTheServerUntilTheRunIsStopped() throws Exception {
    Collector collector = new Collector(List.of(Library.server(Library.URL)), SURVEY);
    // At this load, the rest after the first query outlasts the test.
    LabelLimits budget = new LabelLimits(Instant.now().plusSeconds(3_600), 1, 1e-9);
    FutureTask<Object> run =
        new FutureTask<>(
            () -> {
              collector.collect(folder, budget, 0, warning -> {});
              return null;
            });
    new Thread(run).start();

    assertThatThrownBy(() -> run.get(1, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
    collector.stop();
    run.get();
    assertThat(collector.counts().labels()).isZero();
    assertThat(new LabelLimits(Instant.MAX, 1, 0.25).restAfter(10)).isEqualTo(30);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyTheOwnerCanReadTheFiles() throws Exception {
    collect(Library.URL, SURVEY, 1);

    for (String name : List.of("labels.jsonl", "snapshot.zip")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(name))))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void refusesAFolderOfAnotherDatabaseAndLeavesItWhole() throws Exception {
    collect(Library.URL, SURVEY, 3);
    String other = TestPostgres.newDatabase("CREATE TABLE t AS SELECT 1 AS id");

    assertThatThrownBy(() -> collect(other, Library.survey(other, List.of()), 3))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("labels of other tables");
    assertThat(LabelStore.read(folder).snapshot().catalog().find("public", "books")).isPresent();
  }

  @ParameterizedTest
  @CsvSource({
    "4, a later release",
    "0, isn't the header",
    "1.5, isn't the header",
    "x, isn't the header"
  })
  void tellsALaterVersionOfALabelFileFromADamagedOne(String version, String cause)
      throws IOException {
    Files.writeString(
        folder.resolve("labels.jsonl"),
        "{\"format\":\"plancast-labels\",\"version\":" + version + "}\n");

    assertThatThrownBy(() -> LabelStore.read(folder))
        .isInstanceOf(UserError.class)
        .hasMessageContaining(cause);
  }

  private List<Label> labels() {
    List<Label> labels = new ArrayList<>();
    LabelStore.forEach(folder, labels::add);
    return labels;
  }

  private LabelCounts collect(String url, Survey survey, int labels) throws InterruptedException {
    Collector collector = new Collector(List.of(Library.server(url)), survey);
    collector.collect(
        folder, new LabelLimits(Instant.now().plusSeconds(120), labels, 1), 0, warning -> {});
    return collector.counts();
  }
}
