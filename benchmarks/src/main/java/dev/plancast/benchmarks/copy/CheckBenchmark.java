package dev.plancast.benchmarks.copy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Times {@code plancast check} from the start of its JVM to its end, and watches its disk. */
@Command(name = "check", mixinStandardHelpOptions = true)
public final class CheckBenchmark implements Callable<Integer> {
  private static final String DATABASE = "helpdesk";
  private static final int STATEMENTS = 500;

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--minutes", description = "Training time (default: 10).")
  private double minutes = 10;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new CheckBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    Path model = PlanningCopyBenchmark.refreshedModel(datasets, DATABASE, minutes);
    List<String> known =
        new ArrayList<>(Datasets.statements(datasets.workload(DATABASE + "-test")));
    known.addAll(Datasets.statements(datasets.workload(DATABASE + "-log")));
    header("plancast check on " + DATABASE, "Statements", "Checked", "Seconds", "Most disk, MB");
    measure("one", model, known.subList(0, 1));
    // A name of its own for a column keeps each statement from sharing another's estimates.
    measure(
        STATEMENTS + ", all distinct",
        model,
        IntStream.range(0, STATEMENTS)
            .mapToObj(i -> withColumn(known.get(i % known.size()), "c" + i))
            .toList());
    return 0;
  }

  private static String withColumn(String sql, String name) {
    SqlTokens tokens = SqlTokens.of(sql);
    int from = tokens.find(0, "from");
    return tokens.replace(i -> i == from ? ", true AS " + name + " FROM" : null);
  }

  private void measure(String name, Path model, List<String> statements)
      throws IOException, InterruptedException {
    Path workload = Files.writeString(datasets.work("check.sql"), String.join(";\n", statements));
    Path temporary = Files.createTempDirectory("check-benchmark");
    temporary.toFile().setExecutable(true, false);
    Path output = datasets.work("check.jsonl");
    long start = System.nanoTime();
    Process check =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx2g",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "check",
                "--model=" + model,
                "--schema=" + datasets.url(DATABASE),
                "--workload=" + workload,
                "--format=jsonl")
            .redirectOutput(output.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    long kilobytes = 0;
    while (!check.waitFor(250, TimeUnit.MILLISECONDS)) {
      kilobytes = Math.max(kilobytes, kilobytes(temporary));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    long checked =
        Files.readAllLines(output).stream().filter(it -> it.contains("millisWorst")).count();
    row(name, Long.toString(checked), number(seconds), number(kilobytes / 1024.0));
    new ProcessBuilder("rm", "-r", temporary.toString()).start().waitFor();
  }

  private static long kilobytes(Path folder) throws IOException {
    Process du = new ProcessBuilder("du", "-sk", folder.toString()).start();
    return Long.parseLong(
        new String(du.getInputStream().readAllBytes(), UTF_8).split("\\s", -1)[0]);
  }
}
