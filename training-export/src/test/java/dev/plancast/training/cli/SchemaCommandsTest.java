package dev.plancast.training.cli;

import static dev.plancast.training.cli.Run.plancast;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.Await;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.copy.Production;
import dev.plancast.training.fit.Shop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs({OS.LINUX, OS.MAC})
class SchemaCommandsTest {
  private static final String QUERY = "SELECT * FROM task WHERE tenant = 77";

  @TempDir Path folder;

  @Test
  void emptyDatabaseGetsAWarningAsUrlAndProductionsRowsAsSchema() {
    String empty = TestPostgres.newDatabase(Production.SCHEMA);
    assertThat(plancast("estimate", "--model", Production.MODEL, "--url", empty, QUERY).err())
        .contains("far smaller", "--schema");
    assertThat(
            plancast("estimate", "--model", Production.MODEL, "--url", Production.URL, QUERY).err())
        .doesNotContain("far smaller");
    Run run = plancast("estimate", "--model", Production.MODEL, "--schema", empty, QUERY);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).containsPattern("1 +16,8\\d\\d .* 16,8\\d\\d ");
  }

  @Test
  void modelWithoutStatisticsIsToBeRefreshed() throws IOException {
    Path schema = Files.writeString(folder.resolve("schema.sql"), Production.SCHEMA);
    Run run =
        plancast("estimate", "--model", Production.model(Shop.SNAPSHOT), "--schema", schema, QUERY);
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("run plancast refresh");
  }

  @Test
  void baselineIsWrittenOnlyWhenAskedAndNeverOverAnotherFile() throws IOException {
    Path workload = Files.writeString(folder.resolve("tests.sql"), QUERY);
    Path baseline = folder.resolve("plancast.baseline");
    assertThat(check(workload, "--baseline=" + baseline).err()).contains("--update-baseline");
    assertThat(check(workload, "--baseline=" + workload, "--update-baseline").status()).isOne();
    assertThat(workload).hasContent(QUERY);
    Run update = check(workload, "--baseline=" + baseline, "--update-baseline", "--max-millis=0");
    assertThat(update.status()).as(update.out()).isZero();
    assertThat(baseline).content().contains("SELECT * FROM task WHERE tenant = ?");
  }

  @Test
  void killLeavesNoServerAndNoFile() throws Exception {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Path schema = Files.writeString(folder.resolve("schema.sql"), "SELECT pg_sleep(50)");
    Process process =
        Run.process(temporary, "estimate", "--model", Production.MODEL, "--schema", schema, QUERY)
            .start();
    try {
      Await.until(() -> servers(temporary) > 0);
    } finally {
      process.destroyForcibly();
    }
    Await.until(() -> servers(temporary) == 0 && copies(temporary) == 0);
  }

  private static Run check(Path workload, String... options) {
    return plancast(
        Stream.concat(
                Stream.of(
                    "check",
                    "--model=" + Production.MODEL,
                    "--schema=" + Production.URL,
                    "--workload=" + workload),
                Stream.of(options))
            .toArray());
  }

  private static long servers(Path temporary) {
    return ProcessHandle.allProcesses()
        .flatMap(process -> process.info().commandLine().stream())
        .filter(line -> line.contains("/postgres -D " + temporary))
        .count();
  }

  private static long copies(Path temporary) throws IOException {
    try (Stream<Path> files = Files.list(temporary)) {
      return files.filter(file -> file.getFileName().toString().startsWith("plancast")).count();
    }
  }
}
