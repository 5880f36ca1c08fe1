package dev.plancast.training.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.Await;
import dev.plancast.training.Library;
import dev.plancast.training.label.LabelStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A JVM treats the SIGTERM of these tests as it does Ctrl-C. Windows has no such signal. */
@DisabledOnOs(OS.WINDOWS)
class InterruptTest {

  @TempDir Path folder;
  @TempDir Path temporary;
  private Process process;

  @AfterEach
  void endTheProcess() throws InterruptedException {
    process.destroy();
    process.waitFor();
  }

  @Test
  void anInterruptedTrainingKeepsItsLabelsAndTheOldModel() throws Exception {
    Path model = Files.writeString(folder.resolve("m.plancast"), "the old model");
    Path labels = folder.resolve("m.plancast.labels");
    Path output = folder.resolve("output");
    process =
        Run.process(temporary, "train", "--url", Library.URL, "--out", model)
            .redirectOutput(output.toFile())
            .start();
    Await.until(() -> labels.resolve("labels.jsonl").toFile().length() > 100_000);

    endTheProcess();

    assertThat(output)
        .content()
        .contains("plancast train --from " + labels)
        .doesNotContain("\tat ");
    assertThat(LabelStore.read(labels).examples()).hasSizeGreaterThan(5);
    assertThat(model).hasContent("the old model");
  }

  @Test
  void anInterruptedDemoLeavesNoProcessAndNoFile() throws Exception {
    process =
        Run.process(temporary, "demo").redirectOutput(folder.resolve("output").toFile()).start();
    Await.until(() -> servers().size() > 2);

    endTheProcess();

    assertThat(servers()).isEmpty();
    try (Stream<Path> left = Files.list(temporary)) {
      assertThat(left).noneMatch(file -> file.getFileName().toString().startsWith("plancast"));
    }
  }

  private List<ProcessHandle> servers() throws Exception {
    String ours = temporary.toRealPath().toString();
    return ProcessHandle.allProcesses()
        .filter(each -> each.info().command().orElse("").startsWith(ours))
        .toList();
  }
}
