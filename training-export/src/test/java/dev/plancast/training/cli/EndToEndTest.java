package dev.plancast.training.cli;

import static dev.plancast.training.cli.Run.plancast;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.file.ModelFile;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.label.LabelStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EndToEndTest {

  @TempDir static Path folder;
  private static Path model;
  private static Path log;
  private static Run training;

  @BeforeAll
  static void train() throws Exception {
    model = folder.resolve("library.plancast");
    log = Files.writeString(folder.resolve("log.sql"), String.join(";\n", Library.LOG));
    // Labels left by an interrupted run, so that there are enough however slow the machine is.
    Library.collect(folder.resolve("library.plancast.labels"), 250);
    training =
        plancast(
            "train", "--url", Library.URL, "--workload", log, "--minutes", 0.05, "--out", model);
  }

  @Test
  void trainingWritesAModelComparesItWithPostgresAndClearsUp() {
    assertThat(training.status()).as(training.err()).isZero();
    assertThat(training.out()).contains("PostgreSQL");
    assertThat(model).isNotEmptyFile();
    assertThat(folder.resolve("library.plancast.labels")).doesNotExist();
  }

  @Test
  void jsonLinesKeepTheInputsOrderAndItsFailures() throws IOException {
    Path workload =
        Files.writeString(
            folder.resolve("mixed.sql"),
            "SELECT count(*) FROM books; SELECT nothing; DELETE FROM loans");

    Run run = estimate("--workload", workload, "--format", "jsonl");

    assertThat(run.out().lines())
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .matches(
                        "\\{\"rows\":1.0,\"rowsProcessed\":.*,\"millis\":.*,\"millisLow\":.*,\"millisHigh\":.*,\"source\":\"model\",\"plannerRows\":1.0,\"plannerCost\":.*"),
            line -> assertThat(line).startsWith("{\"error\":").contains("does not exist"),
            line -> assertThat(line).contains("\"rows\":", "DELETE FROM loans"));
    assertThat(run.status()).isEqualTo(1);
    assertThat(TestPostgres.value(Library.URL, "SELECT count(*) FROM loans")).isEqualTo("3000");
  }

  @Test
  void theTransactionsAndSettingsOfALogAreNoFailure() throws IOException {
    Path workload =
        Files.writeString(
            folder.resolve("session.sql"), "BEGIN; SET work_mem = '8MB'; TABLE books; COMMIT");

    Run run = estimate("--workload", workload, "--format", "jsonl");

    assertThat(run.out().lines().map(line -> line.split("\"")[1]))
        .containsExactly("skipped", "skipped", "rows", "skipped");
    assertThat(run.status()).isZero();
    assertThat(estimate("DO 'BEGIN END'").status()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"SELEC * FROM books", "Monthly report\nSELECT * FROM books", "-- none"})
  void aMistypedStatementFailsTheCheck(String sql) {
    Run run = estimate("--max-rows", 100, "--", sql);

    assertThat(run.out()).contains("failed");
    assertThat(run.err()).contains("no statement starts with its first word");
    assertThat(run.status()).isOne();
  }

  @Test
  void aSingleStatementHasItsPlaceholdersFilled() {
    Run run = estimate("SELECT * FROM books WHERE id = ?");

    assertThat(run.out()).containsPattern("WHERE id = '\\d+'");
    assertThat(run.status()).isZero();
  }

  @Test
  void theNamedModelWinsOverTheOneInAnApplicationsUrl() throws IOException {
    Path named = Files.copy(model, folder.resolve("a+b & 100%.plancast"));
    String url = Library.URL.replace("jdbc:", "jdbc:plancast:") + "&plancast.model=old.plancast";

    Run run = plancast("estimate", "--model", named, "--url", url, "TABLE books");

    assertThat(run.out()).as(run.err()).contains(" model ");
  }

  @Test
  void aReportDoesNotCreditTheBuiltInModelWithAUrlsModel() {
    String url = Library.URL.replace("jdbc:", "jdbc:plancast:") + "&plancast.model=" + model;
    Path report = folder.resolve("pasted.html");

    plancast("evaluate", "--url", url, "--workload", log, "--report", report);

    assertThat(report).content().contains("model on log.sql").doesNotContain("built-in");
  }

  @Test
  void aLimitSetsTheExitStatus() {
    assertThat(
            estimate("--max-rows", 100, "--max-millis", 1e6, "SELECT * FROM books WHERE id = 1")
                .status())
        .isZero();
    assertThat(estimate("--max-rows", 100, "SELECT * FROM books"))
        .matches(run -> run.status() == 1 && run.err().contains("the limit is 100"));
    assertThat(
            estimate("--max-millis", 100, "SELECT count(*) FROM books a, books b, books c")
                .status())
        .isEqualTo(1);
  }

  @Test
  void theTreeMarksOneCostlyNode() {
    Run run = estimate("--tree", "SELECT * FROM books b JOIN authors a ON a.id = b.author");

    assertThat(run.out())
        .contains("plancast rows", "PostgreSQL rows", "  Seq Scan on books")
        .containsOnlyOnce("<- costliest");
  }

  @Test
  void theTreeNamesTheCauseOfACostlyPlan() {
    assertThat(estimate("--tree", "SELECT * FROM books, authors").out())
        .contains(
            "The cause of the cost is a join of",
            "without a condition (going through 400,000 rows");
  }

  @Test
  void evaluationRunsOnlyWhatIsSafeAndWritesItsReport() throws IOException {
    Path changes = Files.writeString(folder.resolve("changes.sql"), "DELETE FROM loans; COMMIT");
    Path report = folder.resolve("report.html");

    Run run =
        plancast(
            "evaluate",
            "--model",
            model,
            "--url",
            Library.URL,
            "--workload",
            log,
            "--workload",
            changes,
            "--report",
            report);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).containsPattern("Rows +3( +[\\d.]+){4}");
    assertThat(run.err())
        .contains("Skipped (changes or locks rows): DELETE FROM loans")
        .doesNotContain("COMMIT");
    assertThat(report).content().contains("library.plancast on log.sql");
    if (report.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      assertThat(Files.getPosixFilePermissions(report))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
  }

  @Test
  void inspectionListsTheSampledColumns() {
    assertThat(plancast("inspect", model).out())
        .containsPattern("public.books +2,000 +2,000 +id, author, title");
  }

  @Test
  void aTruncatedModelGetsOneMessage() throws IOException {
    Path cut =
        Files.write(
            folder.resolve("cut.plancast"), Arrays.copyOf(Files.readAllBytes(model), 5_000));

    BadInputTest.assertFails(plancast("inspect", cut), "cut.plancast");
    BadInputTest.assertFails(
        plancast("estimate", "--model", cut, "--url", Library.URL, "SELECT 1"), "cut.plancast");
  }

  @Test
  void savedLabelsAndPlansNeedNoDatabase() throws Exception {
    Path labels = folder.resolve("labels");
    Library.collect(labels, 60);
    List<String> executed = new ArrayList<>();
    LabelStore.forEach(labels, label -> executed.add(label.planJson()));
    Path plans = Files.write(folder.resolve("plans.jsonl"), executed);
    Path offline = folder.resolve("offline.plancast");
    Path continued = folder.resolve("continued.plancast");

    assertThat(plancast("train", "--plans", plans, "--minutes", 0.03, "--out", offline).status())
        .isZero();
    assertThat(
            plancast(
                    "train",
                    "--from",
                    labels,
                    "--continue",
                    offline,
                    "--minutes",
                    0.03,
                    "--out",
                    continued)
                .status())
        .isZero();
    assertThat(ModelFile.read(continued).vocabulary().names())
        .isNotEmpty()
        .containsAll(ModelFile.read(offline).vocabulary().names());
    assertThat(
            plancast("estimate", "--model", offline, "--plans", plans, "--format", "jsonl")
                .out()
                .lines())
        .hasSize(60);
    assertThat(plancast("evaluate", "--model", offline, "--plans", plans).out())
        .containsPattern("Rows +\\d+ ");
  }

  @Test
  void mergeMakesOnePageAndNamesAFileThatIsNoExport() throws Exception {
    Path page = folder.resolve("merged.html");
    Path stored = Path.of("src/test/resources/formats/statements-1.json");

    Run run = plancast("merge", stored, log, "--out", page);

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains(log + " can't be merged");
    assertThat(page).content().contains("In one JVM", "Nested Loop", "=allow");
  }

  @Test
  void aGateWithTooFewQueriesToCompareTwoModelsFails() throws Exception {
    Path few = Files.writeString(folder.resolve("few.sql"), "SELECT count(*) FROM books;");

    Run run =
        plancast(
            "evaluate",
            "--model",
            model,
            "--against",
            "builtin",
            "--url",
            Library.URL,
            "--workload",
            few);

    assertThat(run.status()).as(run.err()).isOne();
    assertThat(run.out()).contains("in use", "Keep the model in use");
  }

  private static Run estimate(Object... arguments) {
    List<Object> call =
        new ArrayList<>(List.of("estimate", "--model", model, "--url", Library.URL));
    call.addAll(List.of(arguments));
    return plancast(call.toArray());
  }
}
