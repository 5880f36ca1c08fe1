package dev.plancast.benchmarks.load;

import dev.plancast.benchmarks.data.Footprint;
import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Holds a pool under mixed load. Fails on a wrong result, a leak or growing memory. */
@Command(name = "soak", mixinStandardHelpOptions = true)
public final class SoakBenchmark implements Callable<Integer> {

  @Option(names = "--statements", description = "Default: ${DEFAULT-VALUE}.")
  private long statements = 1_000_000;

  @Option(names = "--builtin", description = "Use the built-in model, and train none.")
  private boolean builtin;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new SoakBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    try (Bank bank = new Bank()) {
      return Footprint.application(Soak.class, bank.url(builtin), Long.toString(statements))
          .inheritIO()
          .start()
          .waitFor();
    }
  }
}
