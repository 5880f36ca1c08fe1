package dev.plancast.training.cli;

import static dev.plancast.training.cli.Run.plancast;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.Await;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {

  private static final String GUARDED = Library.URL.replace("user=postgres", "user=guarded");

  @TempDir Path folder;

  @BeforeAll
  static void makeARoleThatNeedsItsPassword() throws Exception {
    TestPostgres.execute(Library.URL, "CREATE ROLE guarded LOGIN PASSWORD 'right'");
    Path rules = Path.of(TestPostgres.value(Library.URL, "SHOW hba_file"));
    Files.writeString(rules, "host all guarded 127.0.0.1/32 md5\n" + Files.readString(rules));
    TestPostgres.execute(Library.URL, "SELECT pg_reload_conf()");
    Await.until(
        () -> plancast("estimate", "--url", GUARDED + "&password=x", "SELECT 1").status() == 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          train --out m --minuets 3                  | Unknown options: '--minuets'
          trian                                      | Did you mean: plancast train
          train --url u                              | Missing required option: '--out=MODEL'
          train --out m                              | name a database with --url
          train --out m --minutes 0                  | --minutes must be above 0
          train --out m --minutes NaN                | --minutes must be above 0
          train --out m --from d --url u             | --from can't be used with --url
          train --out m --from d --set colour=red    | --set:
          collect --out d --url u --load 2           | --load must be above 0 and at most 1
          estimate --url u                           | give one of a statement, --workload and --plans
          estimate --plans p --format xml            | --format
          evaluate --url u                           | give --workload or --plans
          inspect m postgres://ann:hunter2@db/shop   | postgres://ann:***@db/shop
          """)
  void aWrongCallExitsWithTwo(String call, String message) {
    Run run = plancast((Object[]) call.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message).contains("--help").doesNotContain("\tat ");
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"--plans, Result  (cost=0.00..0.01 rows=1 width=4)", "--workload, SELECT 1"})
  void oneBadFileOfManyIsReportedAndTheOthersAreRead(String flag, String text) throws IOException {
    Path good = Files.writeString(folder.resolve("good"), text);
    Path empty = Files.writeString(folder.resolve("empty"), "");
    List<Object> call = new ArrayList<>(List.of("estimate", "--format", "jsonl"));
    call.addAll(flag.equals("--plans") ? List.of() : List.of("--url", Library.URL));
    List.of(folder.resolve("absent"), good, empty, good)
        .forEach(file -> call.addAll(List.of(flag, file)));

    Run run = plancast(call.toArray());
    assertThat(run.status()).isOne();
    assertThat(run.out().lines()).hasSize(2).allMatch(line -> line.contains("\"millis\""));
    assertThat(run.err()).contains("absent doesn't exist", "empty holds no");
  }

  @Test
  void aServerThatIsNotThere() throws IOException {
    try (Socket neverListens = new Socket()) {
      neverListens.bind(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0));
      assertFails(
          train("jdbc:postgresql://127.0.0.1:" + neverListens.getLocalPort() + "/shop"),
          "check the host and the port");
    }
  }

  @Test
  void aDatabaseThatIsNotThere() {
    assertFails(train(TestPostgres.url("nowhere")), "check the database's name");
  }

  @Test
  void aWrongPasswordIsNotRepeated() {
    Run run = train(GUARDED + "&password=hunter2");

    assertFails(run, "check the user and the password");
    assertThat(run.err()).doesNotContain("hunter2");
    assertFails(
        plancast("estimate", "--url", GUARDED, "SELECT 1"), "check the user and the password");
  }

  @Test
  void theVariablesAloneNameADatabaseAndItsPassword() {
    URI address = URI.create(GUARDED.substring("jdbc:".length()));
    Map<String, String> variables =
        Map.of(
            "PGHOST",
            address.getHost(),
            "PGPORT",
            "" + address.getPort(),
            "PGDATABASE",
            address.getPath().substring(1),
            "PGUSER",
            "guarded",
            "PGPASSWORD",
            "right");

    assertThat(Run.with(variables, "estimate", "SELECT 1").status()).isZero();
  }

  @Test
  void aPasswordFileIsRead() throws Exception {
    ProcessBuilder call = Run.process(folder, "estimate", "--url", GUARDED, "SELECT 1");
    call.environment()
        .put(
            "PGPASSFILE",
            Files.writeString(folder.resolve("pgpass"), "*:*:*:guarded:right\n").toString());
    Process process = call.start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("planner cost");
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void anEmptyDatabase() {
    assertFails(train(TestPostgres.newDatabase()), "has no tables to train on");
    assertFails(train(TestPostgres.newDatabase("CREATE TABLE t (id int)")), "is empty");
  }

  @Test
  void tablesThatNothingJoins() {
    String url =
        TestPostgres.newDatabase("CREATE TABLE a AS SELECT 1 id; CREATE TABLE b AS TABLE a");

    assertThat(Library.survey(url, List.of()).notices())
        .singleElement()
        .asString()
        .contains("--workload");
    assertThat(Library.survey(url, List.of("SELECT * FROM a JOIN b USING (id)")).notices())
        .isEmpty();
  }

  @Test
  void aBudgetTooShortToLabelAnything() {
    Run run = plancast("collect", "--url", Library.URL, "--minutes", 1e-5, "--out", folder);

    assertThat(run.err()).contains("allow more --minutes");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void filesThatAreNotThere() {
    Path missing = folder.resolve("missing");

    assertFails(plancast("inspect", missing), "missing");
    assertFails(
        plancast("estimate", "--model", missing, "--url", Library.URL, "SELECT 1"), "missing");
    assertFails(
        plancast("train", "--from", missing, "--out", folder.resolve("m")), "holds no labels");
    assertFails(
        plancast(
            "train", "--url", Library.URL, "--workload", missing, "--out", folder.resolve("m")),
        "doesn't exist");
    assertFails(
        plancast("train", "--url", Library.URL, "--out", missing.resolve("m")),
        "no such file or folder");
  }

  @Test
  void aFailedRunLeavesTheOldModelAlone() throws IOException {
    Path model = Files.writeString(folder.resolve("shop.plancast"), "the old model");

    assertThat(train(TestPostgres.url("nowhere")).status()).isEqualTo(1);

    assertThat(model).hasContent("the old model");
    assertThat(folder.toFile().list()).containsExactly("shop.plancast");
  }

  private Run train(String url) {
    return plancast("train", "--url", url, "--out", folder.resolve("shop.plancast"));
  }

  static void assertFails(Run run, String message) {
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .startsWith("plancast: ")
        .contains(message);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
  }
}
