package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.MarkdownTable;
import dev.plancast.benchmarks.inference.FirstSight;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What plancast adds to a whole {@link TicketPage request} on helpdesk, with random ids. */
@Command(name = "request", mixinStandardHelpOptions = true)
public final class RequestBenchmark implements Callable<Integer> {
  private static final String DATABASE = "helpdesk";
  private static final double TRAINING_MINUTES = 10;
  private static final Duration DELAY = Duration.ofNanos(500_000);
  private static final int REQUESTS_A_TURN = 10;

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--seconds", description = "For each row (default: ${DEFAULT-VALUE}).")
  private double seconds = 30;

  @Option(names = "--parts", split = ",", description = "Default: jdbc,hibernate,network,new.")
  private List<Part> parts = List.of(Part.values());

  private List<Contender> contenders = List.of();

  private enum Part {
    JDBC,
    HIBERNATE,
    NETWORK,
    NEW
  }

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new RequestBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    String model = datasets.model(DATABASE, TRAINING_MINUTES).toString();
    contenders =
        List.of(
            Contender.PGJDBC,
            Contender.PGJDBC_AGAIN,
            Contender.guarded("Trained model", model),
            Contender.guarded("Built-in model", ""),
            Contender.plancast(
                "Trials", Map.of("rejectMillis", "1000", "model", model, "trial", "true")),
            Contender.plancast("No limit", Map.of()),
            Contender.plancast(
                "Statement table",
                Map.of("rejectMillis", "1000", "model", model, "monitor", "true")),
            Contender.plancast("Table, no limit", Map.of("monitor", "true")),
            Contender.P6SPY,
            Contender.EXPLAIN_FIRST);
    Race.printHeader(contenders);
    String url = datasets.url(DATABASE);
    Callable<TicketPage> jdbc = () -> Contender.freshCopy(JdbcTicketPage.class, TicketPage.class);
    if (parts.contains(Part.JDBC)) {
      measure("The request", url, jdbc, seconds);
    }
    if (parts.contains(Part.HIBERNATE)) {
      try (HibernateTicketPage page = new HibernateTicketPage()) {
        measure("Through Hibernate", url, () -> page, seconds);
      }
    }
    if (parts.contains(Part.NETWORK)) {
      int port = URI.create(url.substring("jdbc:".length())).getPort();
      try (DelayingProxy proxy = new DelayingProxy(port, DELAY)) {
        String proxied = url.replace(":" + port + "/", ":" + proxy.port() + "/");
        measure("With 0.5 ms each way", proxied, jdbc, seconds / 4);
      }
    }
    if (parts.contains(Part.NEW)) {
      measureNewStatements(url, Path.of(model));
    }
    return 0;
  }

  private void measureNewStatements(String url, Path model) throws Exception {
    List<String> log = Datasets.statements(datasets.workload(DATABASE + "-log"));
    List<String> unseen =
        new ArrayList<>(Datasets.statements(datasets.workload(DATABASE + "-test")));
    unseen.removeAll(log);
    FirstSight first = new FirstSight();
    first.measure(url, model, log, unseen.stream().distinct().toList());
    MarkdownTable.header(
        "A new statement", "Bare EXPLAIN, µs", "Estimating it, over that", "Scoring alone");
    MarkdownTable.row(
        MarkdownTable.number(first.explainMicros()),
        MarkdownTable.number(first.estimateRatio()),
        MarkdownTable.number(first.scoreRatio()));
  }

  private void measure(String row, String url, Callable<TicketPage> code, double warmUpSeconds)
      throws Exception {
    try (Connection plain = DriverManager.getConnection(url)) {
      long tickets = lastId(plain, "tickets");
      long users = lastId(plain, "users");
      plain.setAutoCommit(false);
      List<Race.Turn> turns = new ArrayList<>();
      for (Contender contender : contenders) {
        TicketPage page = code.call();
        Connection connection = contender.wrapper().around(plain);
        turns.add(seed -> show(page, connection, new SplittableRandom(seed), tickets, users));
      }
      // Otherwise the first of a round would read the pages from disk for the others.
      Race.Turn fillCache = turns.get(0);
      Race.run(turns, fillCache, warmUpSeconds);
      Race.run(turns, fillCache, seconds).print(row, REQUESTS_A_TURN);
    }
  }

  private static long show(
      TicketPage page, Connection connection, SplittableRandom random, long tickets, long users)
      throws SQLException {
    long rows = 0;
    for (int i = 0; i < REQUESTS_A_TURN; i++) {
      rows += page.show(connection, TicketPage.Ids.random(random, tickets, users));
    }
    return rows;
  }

  static long lastId(Connection connection, String table) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT max(id) FROM " + table)) {
      result.next();
      return result.getLong(1);
    }
  }
}
