package dev.plancast.benchmarks.tenants;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Jvm;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures other tenants' requests on helpdesk while one tenant floods the pool, in turns. */
@Command(name = "tenants", mixinStandardHelpOptions = true)
public final class TenantsBenchmark implements Callable<Integer> {
  private static final String DATABASE = "helpdesk";

  private static final double REPORT_MILLIS = 50;

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--model", description = "A model file (default: built in).")
  private String model = "";

  @Option(names = "--rate", description = "Each tenant's ms a second (default: ${DEFAULT-VALUE}).")
  private int rate = 200;

  @Option(names = "--burst", description = "Each tenant's burst, ms (default: ${DEFAULT-VALUE}).")
  private int burst = 100;

  @Option(names = "--turns", description = "Turns for each setup (default: ${DEFAULT-VALUE}).")
  private int turns = 1;

  @Option(names = "--seconds", description = "The length of a turn (default: ${DEFAULT-VALUE}).")
  private int seconds = 12;

  @Option(names = "--redis", description = "The Redis server to start (default: ${DEFAULT-VALUE}).")
  private String redisServer = "redis-server";

  /** One row of the table: a URL on some JVMs, with the flood and without. */
  private record Deployment(String name, String url, int jvms, Turn quiet, Turn flooded) {
    Deployment(String name, String url, int jvms) {
      this(name, url, jvms, new Turn(), new Turn());
    }
  }

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new TenantsBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    datasets.load(DATABASE);
    int redisPort = freePort();
    List<Process> processes = new ArrayList<>();
    try {
      processes.add(redis(redisPort));
      int tickets = ticketsForAReport();
      List<Process> jvms = List.of(application(tickets), application(tickets));
      processes.addAll(jvms);
      List<Deployment> deployments = deployments(redisPort);
      for (int turn = 0; turn < turns; turn++) {
        for (Deployment deployment : deployments) {
          run(deployment, jvms, false, deployment.quiet);
          run(deployment, jvms, true, deployment.flooded);
        }
      }
      print(deployments);
    } finally {
      processes.forEach(Process::destroy);
    }
    return 0;
  }

  private List<Deployment> deployments(int redisPort) {
    String plain = datasets.url(DATABASE);
    String budgeted =
        plain.replace("jdbc:", "jdbc:plancast:")
            + "&plancast.rejectMillis=1000&plancast.model="
            + model
            + "&plancast.budgetMillisPerSecond="
            + rate
            + "&plancast.budgetBurstMillis="
            + burst;
    String shared = budgeted + "&plancast.budgetStore=redis://127.0.0.1:" + redisPort;
    return List.of(
        new Deployment("pgjdbc", plain, 1),
        new Deployment("A budget, one JVM", budgeted, 1),
        new Deployment("A budget, two JVMs and Redis", shared, 2));
  }

  private void run(Deployment deployment, List<Process> all, boolean flood, Turn sum)
      throws IOException {
    List<Process> jvms = all.subList(0, deployment.jvms);
    // A JVM answers the first line once it is warm, so that all start the second together.
    for (int length : new int[] {0, seconds}) {
      for (Process jvm : jvms) {
        jvm.outputWriter(StandardCharsets.UTF_8)
            .append(String.join(" ", "" + deployment.jvms, "" + flood, "" + length, deployment.url))
            .append('\n')
            .flush();
      }
      for (Process jvm : jvms) {
        sum.add(
            Objects.requireNonNull(
                jvm.inputReader(StandardCharsets.UTF_8).readLine(), "The application failed"));
      }
    }
  }

  private void print(List<Deployment> deployments) {
    header(
        "One tenant floods the pool, and each has " + rate + " ms a second",
        "Setup",
        "Others' p99 when quiet, ms",
        "In the flood, ms",
        "Ratio",
        "Others refused",
        "The flood's ms a second",
        "Its query, ms",
        "Its queries refused");
    for (Deployment deployment : deployments) {
      Turn flooded = deployment.flooded;
      row(
          deployment.name,
          number(deployment.quiet.p99()),
          number(flooded.p99()),
          number(flooded.p99() / deployment.quiet.p99()),
          Long.toString(deployment.quiet.othersRefused() + flooded.othersRefused()),
          number(flooded.floodMillis() / (turns * (seconds + HelpdeskTraffic.LEAD_IN_SECONDS))),
          number(flooded.floodMillis() / (double) flooded.floodRuns()),
          Long.toString(flooded.floodRefused()));
    }
  }

  private Process redis(int port) throws IOException {
    return new ProcessBuilder(redisServer, "--bind", "127.0.0.1", "--port", "" + port, "--save", "")
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  /** Sizes the flood's query so that it takes {@link #REPORT_MILLIS} on this machine when alone. */
  private int ticketsForAReport() throws SQLException {
    int tickets = 50_000;
    try (Connection connection = DriverManager.getConnection(datasets.url(DATABASE))) {
      for (int round = 0; round < 2; round++) {
        long best = Long.MAX_VALUE;
        for (int run = 0; run < 4; run++) {
          long start = System.nanoTime();
          HelpdeskTraffic.query(connection, HelpdeskTraffic.REPORT, tickets);
          best = Math.min(best, System.nanoTime() - start);
        }
        tickets = (int) (tickets * REPORT_MILLIS * 1e6 / (double) best);
      }
    }
    return tickets;
  }

  private static Process application(int tickets) throws IOException {
    return Jvm.tool(
            "java", List.of("-cp", Jvm.CLASS_PATH, HelpdeskTraffic.class.getName(), "" + tickets))
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
