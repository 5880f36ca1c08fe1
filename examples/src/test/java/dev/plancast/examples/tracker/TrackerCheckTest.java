package dev.plancast.examples.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.observe.record.Recorder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Records the tracker's tests, which pass, and runs {@code plancast check} as a CI job would. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class TrackerCheckTest {
  @TempDir Path folder;

  @Test
  void branchFailsForADroppedIndexTheLargestTenantAndALoop() throws Exception {
    assertThat(check(SlowTracker::new, "tracker/migration", "tracker/branch")).isOne();
    assertThat(Files.readString(folder.resolve("output")).split("\n\n"))
        .anySatisfy(
            it ->
                assertThat(it)
                    .contains("Too slow", "FROM note", "lacks production's index note_task")
                    .contains("Tracker.noteLengths(Tracker.java:"))
        .anySatisfy(
            it ->
                assertThat(it)
                    .contains(
                        "Too slow", "ORDER BY priority", "most common value of task.tenant_id")
                    .contains("Typical values take")
                    .doesNotContain("1234"))
        .anySatisfy(
            it ->
                assertThat(it)
                    .contains("ran 3 times in the test", "will run 4,000 times")
                    .contains("SELECT id, name FROM tenant", "SlowTracker.activeTenants"));
    assertThat(Files.readString(folder.resolve("check.sarif")))
        .contains("\"src/main/java/dev/plancast/examples/tracker/SlowTracker.java\"");
  }

  @Test
  void mendedTrackerPasses() throws Exception {
    int status = check(Tracker::new, "tracker");
    assertThat(Files.readString(folder.resolve("output"))).contains("0 of 3 distinct statements");
    assertThat(status).isZero();
  }

  private int check(Function<DataSource, Tracker> application, String... migrations)
      throws IOException, InterruptedException {
    Path recording = folder.resolve("tests.jsonl");
    TrackerTest tests = new TrackerTest();
    tests.tracker = application.apply(TenRows.create("&plancast.record=" + recording, migrations));
    tests.taskHasItsNotes();
    tests.urgentTasksComeFirst();
    tests.tenantWithoutTasksIsNotActive();
    // In a CI job, the end of the tests' JVM waits for this.
    Recorder.WORKER.await(Duration.ofMinutes(1));

    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.plancast.training.cli.Main",
                "check",
                "--model=" + TenRows.MODEL,
                "--workload=" + recording,
                "--max-millis=30",
                "--report=" + folder.resolve("check.sarif")));
    for (String location : migrations) {
      command.add("--schema=src/main/resources/" + location);
    }
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("output").toFile())
        .start()
        .waitFor();
  }
}
