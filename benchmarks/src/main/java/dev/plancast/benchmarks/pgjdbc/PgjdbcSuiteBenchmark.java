package dev.plancast.benchmarks.pgjdbc;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.row;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.plancast.benchmarks.data.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs pgjdbc's own tests on pgjdbc and through plancast. Fails on an unexplained difference. */
@Command(name = "pgjdbc-suite", mixinStandardHelpOptions = true)
public final class PgjdbcSuiteBenchmark implements Callable<Integer> {

  @Option(
      names = "--work",
      description = "Keeps the suite and results, which later runs use again.")
  private Path work = Checkout.root().resolve("benchmarks/target/work/pgjdbc");

  @Option(names = "--seconds", description = "Start no more tests after this long.")
  private long seconds = Integer.MAX_VALUE;

  @Option(names = "--again", description = "Run the classes that match on plancast again.")
  private String again = "";

  @Option(names = "--skip", description = "Leave the classes that match for a later run.")
  private String skip = "";

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new PgjdbcSuiteBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException, ExecutionException {
    Instant end = Instant.now().plusSeconds(seconds);
    Suite suite = new Suite(Files.createDirectories(work.toAbsolutePath()));
    Results results = new Results(work.resolve("results"));
    List<String> classes = suite.build();
    for (String name : classes) {
      if (name.matches(again)) {
        results.forget(Side.PLANCAST, name);
      }
    }
    List<String> chosen = classes.stream().filter(name -> !name.matches(skip)).toList();
    // The two run side by side, since many tests only wait.
    FutureTask<Void> plain =
        new FutureTask<>(
            () -> {
              new SuiteRunner(suite, Side.PGJDBC, results).run(chosen, end);
              return null;
            });
    new Thread(plain).start();
    new SuiteRunner(suite, Side.PLANCAST, results).run(chosen, end);
    plain.get();
    List<String> done =
        classes.stream()
            .filter(name -> results.has(Side.PGJDBC, name) && results.has(Side.PLANCAST, name))
            .toList();
    System.out.println(
        done.size() + " of " + classes.size() + " classes have run on both drivers.");
    return print(results, done) && done.containsAll(chosen) ? 0 : 1;
  }

  private static boolean print(Results results, List<String> classes) throws IOException {
    header("pgjdbc's suite", "Driver", "Passed", "Failed", "Skipped");
    for (Side side : Side.values()) {
      List<Result> all = results.read(side, classes);
      row(
          side.name().toLowerCase(Locale.ROOT),
          count(all, Result.Status.PASSED),
          count(all, Result.Status.FAILED),
          count(all, Result.Status.SKIPPED));
    }
    Map<String, List<Result>> kinds =
        Differences.between(
                results.read(Side.PGJDBC, classes), results.read(Side.PLANCAST, classes))
            .stream()
            .collect(groupingBy(Differences::kind, TreeMap::new, toList()));
    header("Differences", "Kind", "Tests", "Methods");
    kinds.forEach(
        (kind, tests) ->
            row(
                kind,
                Integer.toString(tests.size()),
                String.join(", ", tests.stream().map(Result::shortName).distinct().toList())));
    return !kinds.containsKey(Differences.UNEXPLAINED);
  }

  private static String count(List<Result> results, Result.Status status) {
    return Long.toString(results.stream().filter(result -> result.status() == status).count());
  }
}
