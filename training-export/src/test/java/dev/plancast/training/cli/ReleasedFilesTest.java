package dev.plancast.training.cli;

import static dev.plancast.training.cli.Run.plancast;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.text.StringDictionary;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.planfile.PlanFiles;
import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What users stored with release 0.1 opens whole. That release made these files on the database of
 * {@code schema.sql}, and they are never written again. {@code executed.jsonl} holds the real runs
 * of {@code queries.sql}, which it wasn't trained on, from the same server.
 */
class ReleasedFilesTest {
  private static final Path FOLDER = Path.of("src/test/resources/releases/0.1");
  private static final Path MODEL = FOLDER.resolve("shop.plancast");
  private static final Path LABELS = FOLDER.resolve("labels");
  private static final Path EXECUTED = FOLDER.resolve("executed.jsonl");

  @TempDir Path scratch;

  @Test
  void theModelKeepsItsSamplesAndItsDictionary() {
    assertThat(ModelFile.read(MODEL).strings()).isInstanceOf(StringDictionary.class);
    assertThat(succeeded(plancast("inspect", MODEL)))
        .containsPattern("format +1\\b")
        .containsPattern("customer +600 +600 ")
        .containsPattern("purchase +40,000 +30,000 ")
        .contains("name", "country", "city", "tier", "token", "joined")
        .contains("status", "total", "paid", "placed", "page");
  }

  @Test
  void theModelEstimatesTheTrueRowsThroughTheDriver() throws Exception {
    String url = TestPostgres.newDatabase(Files.readString(FOLDER.resolve("schema.sql")));
    try (Connection connection =
        DriverManager.getConnection(
            url.replace("jdbc:", "jdbc:plancast:") + "&plancast.model=" + MODEL)) {
      for (String query : Files.readAllLines(FOLDER.resolve("queries.sql"))) {
        Estimate estimate = connection.unwrap(EstimatingConnection.class).estimate(query);
        double truth =
            Double.parseDouble(TestPostgres.value(url, "SELECT count(*) FROM (" + query + ") q"));
        assertThat(estimate.source()).isEqualTo(Estimate.Source.MODEL);
        // That release joined no samples of partitions, and was twice off where it mattered.
        double allowed = query.contains("FROM visit v JOIN") ? 2.2 : 1.2;
        assertThat(QError.of(estimate.rows(), truth)).as(query).isLessThan(allowed);
      }
    }
  }

  @Test
  void theModelEstimatesTheTrueTimes() {
    assertThat(timeErrors(MODEL)).allMatch(error -> error < 3);
  }

  @Test
  void theLabelsOpenWholeAndTrainAModel() throws IOException {
    LabelStore store = LabelStore.read(LABELS);
    assertThat(store.damaged()).isZero();
    assertThat(store.examples())
        .hasSize(Files.readAllLines(LABELS.resolve("labels.jsonl")).size() - 1);

    Path model = scratch.resolve("new.plancast");
    succeeded(plancast("train", "--from", LABELS, "--minutes", 0.03, "--out", model));
    // The planner takes the country and the city for independent, and expects 2 rows.
    assertThat(estimates(model, "rows").get(0)).isBetween(18.0, 22.0);
  }

  @Test
  void theRecordingOpensWhole() {
    List<String> statements = new ArrayList<>();
    List<String> notices = new ArrayList<>();
    WorkloadFile.read(FOLDER.resolve("recording.jsonl"), statements::add, notices::add);
    assertThat(notices).isEmpty();
    assertThat(statements)
        .containsExactly(
            "SELECT count(*) FROM customer WHERE country = 'country 3'",
            "SELECT id FROM customer WHERE name = 'Zoë O''Hara' AND joined > '2020-02-01'::date LIMIT 5",
            "SELECT total\nFROM purchase WHERE customer = ANY ('{\"10\",\"20\"}')",
            "UPDATE purchase SET paid = true WHERE id = 7");
  }

  private static List<Double> timeErrors(Path model) {
    List<Plan> truth = PlanFiles.read(EXECUTED);
    List<Double> millis = estimates(model, "millis");
    assertThat(millis).isNotEmpty().hasSameSizeAs(truth);
    return IntStream.range(0, truth.size())
        .mapToObj(i -> QError.of(millis.get(i), truth.get(i).executionMillis().orElseThrow()))
        .toList();
  }

  private static List<Double> estimates(Path model, String field) {
    Run run = plancast("estimate", "--model", model, "--plans", EXECUTED, "--format", "jsonl");
    return Pattern.compile("\"" + field + "\": ?([^,]+)")
        .matcher(succeeded(run))
        .results()
        .map(found -> Double.valueOf(found.group(1)))
        .toList();
  }

  private static String succeeded(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }
}
