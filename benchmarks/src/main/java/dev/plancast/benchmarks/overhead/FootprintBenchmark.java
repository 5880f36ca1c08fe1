package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.Footprint;
import dev.plancast.benchmarks.data.MarkdownTable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The first connection's delay, and the memory that plancast adds to an application. */
@Command(name = "footprint", mixinStandardHelpOptions = true)
public final class FootprintBenchmark implements Callable<Integer> {

  private static final List<String> FIGURES =
      List.of(
          "First connection, ms",
          "First statement, ms",
          "Live heap after it, MB",
          "Peak live heap, MB",
          "Peak outside the heap, MB");

  @Option(names = "--model", description = "A model file (default: built in).")
  private String model = "";

  @Option(names = "--statements", description = "All different (default: ${DEFAULT-VALUE}).")
  private int statements = 20_000;

  @ArgGroup(exclusive = false)
  private @Nullable Trained trained;

  /** Where the model was trained, so that the application uses its samples too. */
  static final class Trained {
    @Option(names = "--url", required = true, description = "pgjdbc's URL of the model's database.")
    String url = "";

    @Option(names = "--workload", required = true, description = "Statements to estimate there.")
    String workload = "";
  }

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new FootprintBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    try (Scratch scratch = new Scratch()) {
      String count = Integer.toString(statements);
      double[] plain = measure(scratch.url(), count);
      String url = Scratch.guarded(scratch.url(), model);
      double[] guarded =
          trained == null
              ? measure(url, count)
              : measure(url, count, Scratch.guarded(trained.url, model), trained.workload);
      MarkdownTable.header(
          "An application with 100 connections", "", "pgjdbc", "plancast", "Added");
      for (int i = 0; i < FIGURES.size(); i++) {
        MarkdownTable.row(
            FIGURES.get(i),
            MarkdownTable.number(plain[i]),
            MarkdownTable.number(guarded[i]),
            MarkdownTable.number(guarded[i] - plain[i]));
      }
    }
    return 0;
  }

  private static double[] measure(String... arguments) throws IOException, InterruptedException {
    Process process =
        Footprint.application(Application.class, arguments)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (Stream<String> lines = process.inputReader(StandardCharsets.UTF_8).lines()) {
      double[] figures = lines.mapToDouble(Double::parseDouble).toArray();
      if (process.waitFor() != 0) {
        throw new IOException("The application failed");
      }
      return figures;
    }
  }
}
