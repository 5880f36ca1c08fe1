package dev.plancast.benchmarks.load;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import java.io.IOException;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures light queries beside runaway ones, with and without the guard, in turns. */
@Command(name = "runaways", mixinStandardHelpOptions = true)
public final class RunawaysBenchmark implements Callable<Integer> {

  private static final String REFUSE = "&plancast.rejectMillis=500";
  private static final String QUEUE =
      "&plancast.heavyMillis=500&plancast.heavySlots=1&plancast.heavyWaitMillis=200";

  @Option(names = "--turns", description = "Turns for each setup (default: ${DEFAULT-VALUE}).")
  private int turns = 3;

  @Option(names = "--seconds", description = "The length of a turn (default: ${DEFAULT-VALUE}).")
  private int seconds = 4;

  @Option(names = "--builtin", description = "Use the built-in model, and train none.")
  private boolean builtin;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new RunawaysBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException, ExecutionException {
    try (Bank bank = new Bank();
        Arrivals calm = new Arrivals(bank.plainUrl(), false);
        Arrivals unguarded = new Arrivals(bank.plainUrl(), true);
        Arrivals refusing = new Arrivals(bank.url(builtin) + REFUSE, true);
        Arrivals queueing = new Arrivals(bank.url(builtin) + QUEUE, true)) {
      Map<String, Arrivals> setups = new LinkedHashMap<>();
      setups.put("pgjdbc, no runaways", calm);
      setups.put("pgjdbc", unguarded);
      setups.put("plancast, refusing", refusing);
      setups.put("plancast, one heavy slot", queueing);
      for (Arrivals setup : setups.values()) {
        setup.warmUp();
      }
      for (int turn = 0; turn < turns; turn++) {
        for (Arrivals setup : setups.values()) {
          setup.run(seconds);
        }
      }
      header("Light queries", "Setup", "Median, ms", "p99, ms", "p99 to pgjdbc's", "Refused");
      setups.forEach(
          (name, setup) ->
              row(
                  name,
                  number(setup.lightMillis(0.5)),
                  number(setup.lightMillis(0.99)),
                  number(setup.lightMillis(0.99) / unguarded.lightMillis(0.99)),
                  setup.refusals()));
    }
    return 0;
  }
}
