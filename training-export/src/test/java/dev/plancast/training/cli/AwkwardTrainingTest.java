package dev.plancast.training.cli;

import static dev.plancast.training.cli.Run.plancast;
import static dev.plancast.training.sample.AwkwardDatabase.CLERK_URL;
import static dev.plancast.training.sample.AwkwardDatabase.SECRET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.file.Archive;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.text.StringEncoder;
import dev.plancast.training.Library;
import dev.plancast.training.catalog.Selection;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trains on an awkward schema as a role with few privileges, and leaves a column out. */
class AwkwardTrainingTest {

  private static final List<String> LOG =
      List.of(
          "SELECT name FROM people WHERE secret = '"
              + SECRET
              + "7' OR secret LIKE '"
              + SECRET
              + "1%'",
          "SELECT v.day FROM visits v JOIN people p USING (secret) WHERE p.name = 'Person 7'",
          "SELECT \"名前\" FROM \"Vertrieb Süd\".people WHERE \"select\" < $1",
          "SELECT count(*) FROM recent JOIN tenants ON tenant = person WHERE day = ?");

  @TempDir static Path folder;
  private static Path model;

  private static Run training;

  @BeforeAll
  static void train() throws Exception {
    model = folder.resolve("awkward.plancast");
    Path log = Files.writeString(folder.resolve("log.sql"), String.join(";\n", LOG));
    // An earlier run kept the column, so its labels are full of the column's values.
    Path labels = folder.resolve("labels");
    Library.collect(CLERK_URL, LOG, Selection.ALL.keeping(List.of("secret")), labels, 80);
    training =
        plancast(
            "train",
            "--url",
            CLERK_URL,
            "--workload",
            log,
            "--exclude-column",
            "secret",
            "--exclude-table",
            "fresh",
            "--set",
            "strings=rules",
            "--keep-labels",
            labels,
            "--minutes",
            0.05,
            "--out",
            model);
    assertThat(training.status()).as(training.err()).isZero();
    assertThat(labels.resolve("labels.jsonl")).content(StandardCharsets.UTF_8).contains(SECRET);
  }

  @Test
  void leftOutValueIsNowhereInTheFile() throws IOException {
    assertThat(contents(model)).contains("Person 7").doesNotContainIgnoringCase(SECRET);
    // The dictionary's tries don't hold a string in one piece.
    assertThat(vector("people.name", "Person 7")).isNotEqualTo(vector("people.name", "?"));
    assertThat(vector("people.secret", SECRET + "7")).containsOnly(0);
  }

  private static String contents(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return Archive.read(in).values().stream()
          .map(entry -> new String(entry, StandardCharsets.UTF_8))
          .collect(Collectors.joining());
    }
  }

  private static float[] vector(String column, String value) {
    StringEncoder strings = ModelFile.read(model).strings();
    float[] vector = new float[strings.width()];
    strings.encode(column, Operator.EQUAL, value, vector, 0);
    return vector;
  }

  @Test
  void withoutValuesAModelHoldsNone() throws Exception {
    Library.collect(CLERK_URL, LOG, folder.resolve("copy"), 20);
    Path bare = folder.resolve("bare.plancast");

    Run run =
        plancast(
            "train",
            "--url",
            CLERK_URL,
            "--no-values",
            "--keep-labels",
            folder.resolve("copy"),
            "--minutes",
            0.02,
            "--out",
            bare);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(contents(bare)).contains("people").doesNotContain("Person 7", "山田", SECRET);
  }

  @Test
  void inspectAndTrainSayWhatWasSampled() {
    assertThat(training.err()).contains("public.tenants isn't sampled");
    assertThat(plancast("inspect", model).out())
        .containsPattern(
            "public.people +300 +300 +id, name, region, token \\(identity only\\), tags, profile, state\\R")
        .containsPattern("Vertrieb Süd.people +40 +40 +select, 名前")
        .containsPattern("public.tenants +90 +0 +\\(none\\)")
        .doesNotContain("secret", "fresh", "forbidden");
  }

  @Test
  void estimatesTellTablesOfOneNameApartAndFillPlaceholders() throws IOException {
    Path workload =
        Files.writeString(
            folder.resolve("app.log"),
            """
            Hibernate: select * from "Vertrieb Süd".people where "名前" like '山田%'
            Hibernate: select * from visits where day < '2024-01-01'
            Hibernate: select name from people where token=?
            """);
    Run run =
        plancast(
            "estimate",
            "--model",
            model,
            "--url",
            CLERK_URL,
            "--workload",
            workload,
            "--format",
            "jsonl");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).contains("placeholders of 1 statement");
    assertThat(run.out().lines())
        .allMatch(line -> line.contains("\"source\":\"model\""))
        .map(
            line -> Math.round(Double.parseDouble(line.replaceAll("\\{\"rows\":([^,]*),.*", "$1"))))
        .satisfiesExactly(
            rows -> assertThat(rows).isBetween(20L, 80L),
            rows -> assertThat(rows).isBetween(125L, 500L),
            rows -> assertThat(rows).isOne());
  }
}
