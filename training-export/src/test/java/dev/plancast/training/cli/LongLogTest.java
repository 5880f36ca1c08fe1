package dev.plancast.training.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.training.Library;
import dev.plancast.training.input.InputFiles;
import dev.plancast.training.workload.Excerpt;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongLogTest {

  private static final String PADDING = "x".repeat(40_000);
  private static final String PLAN =
      "Result  (cost=0.00..0.01 rows=1 width=4) (actual rows=1 loops=1)\nExecution Time: 1.5 ms\n";

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();

  @Test
  void estimateAnswersForALogThatIsLargerThanItsHeap() throws Exception {
    Path log = write(2_000, i -> "LOG:  statement: SELECT " + i + " /* " + PADDING + " */\n");
    ProcessBuilder call = Run.process(folder, "estimate", "--url", Library.URL, "--workload", log);
    call.command().add(1, "-Xmx64m");

    Process process = call.start();

    try (BufferedReader out = process.inputReader(UTF_8)) {
      assertThat(out.lines().filter(line -> !line.contains("planner cost")))
          .hasSize(2_000)
          .last()
          .asString()
          .matches("2000 .* SELECT 1999 .*");
    }
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void aLimitIsMetOnAnyPage() throws IOException {
    Path plans = write(2_500, i -> i == 1_200 ? PLAN.replace("rows=1 w", "rows=9000000 w") : PLAN);

    Run run = Run.plancast("estimate", "--plans", plans, "--format", "jsonl", "--max-rows", 1_000);

    assertThat(run.out().lines()).hasSize(2_500);
    assertThat(run.err().lines()).singleElement().asString().startsWith("plancast: #1201 ");
    assertThat(run.status()).isOne();
  }

  @Test
  void manyStatementsGiveADraw() throws IOException {
    Path log = write(6_000, i -> "SELECT " + i + ";\n");

    assertThat(Excerpt.of(only(log), notices::add)).hasSize(5_000).contains("SELECT 5999");
    assertThat(notices)
        .containsExactly("Took 5,000 distinct statements of the 6,000 that were read.");
  }

  @Test
  void readingEndsWithItsTime() throws IOException {
    Path log = write(6_000, i -> "SELECT " + i + ";\n");

    assertThat(Excerpt.of(only(log), Duration.ZERO, notices::add))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 5_000).mapToObj(i -> "SELECT " + i).toList());
    assertThat(notices).singleElement().asString().contains("first 5,000", "--minutes");
  }

  @Test
  void manyPlansGiveAnEvenDraw() throws IOException {
    List<PlanInput> drawn = ExecutedPlans.of(only(write(1_000, i -> PLAN)), 100, notices::add);

    List<Integer> places =
        drawn.stream().map(plan -> Integer.valueOf(plan.name().replaceAll(".*#", ""))).toList();
    assertThat(places).hasSize(100).isSorted();
    assertThat(places.get(50)).isBetween(350, 650);
    assertThat(notices).containsExactly("Took 100 of 1,000 plans at random.");
  }

  private Path write(int entries, IntFunction<String> entry) throws IOException {
    Path file = folder.resolve("long.log");
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < entries; i++) {
        out.write(entry.apply(i));
      }
    }
    return file;
  }

  private static InputFiles only(Path file) {
    return new InputFiles(List.of(file), bad -> {});
  }
}
