package dev.plancast.training.refresh;

import static dev.plancast.training.cli.Run.plancast;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.PlancastDataSource;
import dev.plancast.StatementTable;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.cli.Run;
import dev.plancast.training.database.Server;
import dev.plancast.training.label.Collector;
import dev.plancast.training.label.LabelLimits;
import dev.plancast.training.label.Survey;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefreshTest {

  private static final String SCHEMA =
      """
      CREATE TABLE users (id int PRIMARY KEY, email text UNIQUE, name text, note text);
      INSERT INTO users SELECT i, 'zq' || i || '@example.org', 'name' || i, 'zqnote' FROM generate_series(1, 200) i;
      CREATE TABLE visits (visitor int, at timestamptz) PARTITION BY RANGE (visitor);
      CREATE TABLE visits_low PARTITION OF visits FOR VALUES FROM (0) TO (100);
      INSERT INTO visits SELECT i % 100, now() - (i + 0.5) * interval '1 hour' FROM generate_series(0, 1999) i;
      CREATE TABLE audit AS SELECT 'zqaudit' AS what FROM generate_series(1, 10);
      ANALYZE;
      """;

  private static final String URL = TestPostgres.newDatabase(SCHEMA);

  @TempDir static Path shared;
  private static Path trained;

  @TempDir Path folder;

  @BeforeAll
  static void train() throws Exception {
    List<Server> servers = List.of(Library.server(URL));
    List<String> log =
        List.of(
            "SELECT * FROM users u JOIN visits v ON v.visitor = u.id WHERE u.name LIKE 'name1%'");
    Instant deadline = Instant.now().plusSeconds(600);
    Survey survey =
        Survey.take(
            servers,
            log,
            Selection.of(List.of(), List.of("audit"), List.of("note")),
            0,
            deadline,
            1);
    new Collector(servers, survey)
        .collect(shared.resolve("labels"), new LabelLimits(deadline, 60, 1), 0, warning -> {});
    trained = shared.resolve("trained.plancast");
    Run run =
        plancast("train", "--from", shared.resolve("labels"), "--minutes", 0.03, "--out", trained);
    assertThat(run.status()).as(run.err()).isZero();
  }

  @Test
  void theDriversPageGivesTheAgeOfTheSamplesAndNotOfTheFile() throws Exception {
    Path model = Files.copy(trained, folder.resolve("dated.plancast"));
    Files.setLastModifiedTime(model, FileTime.fromMillis(0));
    try (PlancastDataSource source = new PlancastDataSource()) {
      source.setOptions(Map.of("monitor", "true", "model", model.toString()));
      source.validate();

      assertThat(StatementTable.get().page()).contains("dated.plancast is less than a day old");
    }
  }

  @Test
  void newSamplesKeepTheNetworkTheJoinsThePrivacyAndThePermissions() throws IOException {
    String later =
        TestPostgres.newDatabase(
            SCHEMA,
            """
            CREATE TABLE visits_high PARTITION OF visits FOR VALUES FROM (100) TO (300);
            INSERT INTO visits SELECT 150, now() FROM generate_series(1, 700);
            ALTER TABLE users ADD COLUMN added text DEFAULT 'zqadded';
            ANALYZE;
            """);
    Path model = Files.copy(trained, folder.resolve("shop.plancast"));
    boolean posix = model.getFileSystem().supportedFileAttributeViews().contains("posix");
    if (posix) {
      Files.setPosixFilePermissions(model, PosixFilePermissions.fromString("rw-r-----"));
    }
    Run run = plancast("refresh", model, "--url", later);
    assertThat(run.status()).as(run.err()).isZero();

    ModelContents before = ModelFile.read(trained);
    ModelContents after = ModelFile.read(model);
    assertThat(after.graph()).isEqualTo(before.graph());
    assertThat(after.snapshot().usage()).isEqualTo(before.snapshot().usage());
    assertThat(after.snapshot().sample(new TableName("public", "visits")).map(TableSample::size))
        .contains(2700);
    assertThat(
            SnapshotCodec.encode(after.snapshot()).values().stream()
                .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
                .collect(Collectors.joining()))
        .contains("name17")
        .doesNotContain("zq");
    if (posix) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(model)))
          .isEqualTo("rw-r-----");
    }
    assertThat(folder.toFile().list()).containsExactly("shop.plancast");
  }

  @Test
  void aTableThatCannotBeSampledOrAnotherDatabaseLeavesTheModelAsItWas() throws Exception {
    Path model = Files.copy(trained, folder.resolve("shop.plancast"));
    assertThat(plancast("refresh", model, "--url", Library.URL))
        .matches(run -> run.status() == 1 && run.err().contains("other tables"));
    try (Connection holder = DriverManager.getConnection(URL);
        Statement statement = holder.createStatement()) {
      statement.execute("BEGIN; LOCK users");
      Run run = plancast("refresh", model, "--url", URL);
      assertThat(run.err()).contains("public.users couldn't be sampled");
      assertThat(run.status()).isOne();
    }
    assertThat(model).hasSameBinaryContentAs(trained);
    assertThat(plancast("refresh", folder.resolve("absent"), "--url", URL).err())
        .contains("doesn't exist");
  }

  @Test
  void aFarSmallerSampleLeavesTheModelAsItWas() throws IOException {
    // Ten values of 15 characters take about 270 bytes a row, so all the rows take 6 MB.
    String columns =
        IntStream.range(0, 10)
            .mapToObj(n -> "ADD c%d text DEFAULT left(md5(random()::text), 15)".formatted(n))
            .collect(Collectors.joining(", "));
    String url =
        TestPostgres.newDatabase(
            "CREATE TABLE wide AS SELECT generate_series(1, 24000) AS id",
            "ALTER TABLE wide " + columns);
    ModelContents old = ModelFile.read(trained);
    Path model = folder.resolve("wide.plancast");
    ModelFile.write(
        new ModelContents(
            old.manifest(),
            old.graph(),
            old.vocabulary(),
            Library.survey(url, List.of()).stored(),
            old.strings()),
        model);
    byte[] before = Files.readAllBytes(model);

    Run run = plancast("refresh", model, "--url", url, "--minutes", 0.02);

    // A very busy machine may get no rows at all in that time.
    assertThat(run.err())
        .containsPattern(
            "public.wide (gave only [\\d,]+ rows where the model has 24,000|couldn't be sampled)");
    assertThat(run.status()).isOne();
    assertThat(model).hasBinaryContent(before);
  }

  @Test
  void aSampleOfUnderAQuarterOfTheOldOneIsRefusedUnlessItsTableHasShrunk() {
    TableSample before = sampleOf(1000, 50_000).samples().get(0);

    assertThatThrownBy(() -> Refresh.requireComparable(before, sampleOf(249, 50_000)))
        .hasMessageContaining("public.t gave only 249 rows where the model has 1,000");
    assertThatCode(() -> Refresh.requireComparable(before, sampleOf(250, 50_000)))
        .doesNotThrowAnyException();
    assertThatCode(() -> Refresh.requireComparable(before, sampleOf(10, 10)))
        .doesNotThrowAnyException();
  }

  private static Snapshot sampleOf(int rows, int tableRows) {
    Table table =
        new Table(
            new TableName("public", "t"), tableRows, List.of(), List.of(), List.of(), List.of());
    return new Snapshot(
        Catalog.EMPTY.with(List.of(table)),
        List.of(new TableSample(table, rows, rows == tableRows, List.of())));
  }

  @Test
  void throughTheDriverAMonthOldModelKnowsTheLastDays() throws Exception {
    String earlier =
        TestPostgres.newDatabase(SCHEMA.replace("now()", "now() - interval '720 hours'"));
    Path model = Files.copy(trained, folder.resolve("old.plancast"));
    assertThat(plancast("refresh", model, "--url", earlier).status()).isZero();
    ModelContents old = ModelFile.read(model);
    Clock then = Clock.fixed(Instant.now().minus(Duration.ofDays(30)), ZoneOffset.UTC);
    List<TableSample> samples =
        old.snapshot().samples().stream()
            .map(
                it ->
                    it.withColumns(
                        it.columns().stream().map(column -> column.sampledAt(then)).toList()))
            .toList();
    ModelFile.write(
        new ModelContents(
            old.manifest(),
            old.graph(),
            old.vocabulary(),
            old.snapshot().with(samples),
            old.strings()),
        model);

    try (EstimatingConnection db = connect(URL, model)) {
      // The two conditions depend on each other, so the planner expects far fewer rows.
      String sql = "SELECT * FROM visits WHERE visitor < 48 AND at > ";
      assertThat(db.estimate(sql + "now() - interval '48 hours'").rows()).isEqualTo(48);
      assertThat(db.estimate(sql + "?", OffsetDateTime.now(ZoneOffset.UTC).minusHours(48)).rows())
          .isEqualTo(48);
    }
  }

  @Test
  void throughTheDriverAPartitionThatIsNewerThanTheModelIsStillItsTable() throws Exception {
    String later =
        TestPostgres.newDatabase(
            SCHEMA, "CREATE TABLE visits_2 PARTITION OF visits FOR VALUES FROM (100) TO (300)");
    try (EstimatingConnection db = connect(later, trained)) {
      assertThat(db.estimate("SELECT * FROM visits WHERE visitor = 150").source())
          .isEqualTo(Estimate.Source.MODEL);
    }
  }

  @Test
  void throughTheDriverTheSessionsTimeZoneCounts() throws Exception {
    String sql =
        "SELECT * FROM visits WHERE at > now() - interval '30 hours' AND extract(hour FROM at) BETWEEN 0 AND 11";
    try (EstimatingConnection db = connect(URL, trained);
        Statement statement = db.createStatement()) {
      for (String zone : List.of("UTC", "Asia/Tokyo", "America/Lima")) {
        statement.execute("SET TIME ZONE '" + zone + "'");
        String count =
            TestPostgres.value(
                URL,
                "SELECT count(*) FROM ("
                    + sql.replace("FROM at", "FROM at AT TIME ZONE '" + zone + "'")
                    + ") q");
        assertThat(db.estimate(sql).rows()).as(zone).isEqualTo(Double.parseDouble(count));
      }
    }
  }

  private static EstimatingConnection connect(String url, Path model) throws SQLException {
    Properties options = new Properties();
    options.setProperty("plancast.model", model.toString());
    options.setProperty("plancast.learn", "false");
    return DriverManager.getConnection(url.replace("jdbc:", "jdbc:plancast:"), options)
        .unwrap(EstimatingConnection.class);
  }
}
