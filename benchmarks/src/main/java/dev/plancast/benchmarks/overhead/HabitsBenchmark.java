package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.Checkout;
import dev.plancast.benchmarks.data.Datasets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What plancast adds to whole applications with different habits, each with a trained model and the
 * built-in one.
 */
@Command(name = "habits", mixinStandardHelpOptions = true)
public final class HabitsBenchmark implements Callable<Integer> {
  private static final double HELPDESK_MINUTES = 10;
  private static final double OTHER_MINUTES = 0.5;

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--seconds", description = "For each row (default: ${DEFAULT-VALUE}).")
  private double seconds = 20;

  @Option(
      names = "--warm-up",
      description = "Seconds before that, for all contenders together (default: ${DEFAULT-VALUE}).")
  private double warmUpSeconds = 40;

  @Option(
      names = "--parts",
      split = ",",
      description = "Default: plain,tenants,policies,batch,schemas,orders,quartz.")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--trial", description = "Turn plancast.trial on.")
  private boolean trial;

  private enum Part {
    PLAIN,
    TENANTS,
    POLICIES,
    BATCH,
    SCHEMAS,
    ORDERS,
    QUARTZ
  }

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new HabitsBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    Race.printHeader(contenders(""));
    for (Part part : parts) {
      switch (part) {
        case PLAIN -> request("An ORM's request", TenantRequests.Habit.NONE);
        case TENANTS ->
            request(
                "The same after set_config, for 2,000 tenants", TenantRequests.Habit.SET_CONFIG);
        case POLICIES ->
            request(
                "The same under row policies, all tenants seen before",
                TenantRequests.Habit.POLICIES);
        case BATCH -> request("The request with a batch of 20 inserts", TenantRequests.Habit.BATCH);
        case SCHEMAS -> schemas();
        case ORDERS -> orders();
        case QUARTZ -> quartz();
      }
    }
    return 0;
  }

  private void request(String row, TenantRequests.Habit habit) throws Exception {
    String model = datasets.model("helpdesk", HELPDESK_MINUTES).toString();
    try (TenantRequests requests = new TenantRequests(datasets, habit)) {
      List<Race.Turn> turns = new ArrayList<>();
      for (Contender contender : contenders(model)) {
        turns.add(requests.turnOf(contender));
      }
      // Otherwise the first of a round would read the pages from disk for the others.
      race(turns, turns.get(0)).print(row, TenantRequests.REQUESTS_A_TURN);
    }
  }

  private void schemas() throws Exception {
    try (Connection plain =
        DriverManager.getConnection(datasets.create("habits_schemas", TenantSchemas.SCRIPT))) {
      plain.setAutoCommit(false);
      List<Race.Turn> turns = new ArrayList<>();
      for (Contender contender : contenders(model("habits_schemas", TenantSchemas.TRAINED_ON))) {
        Connection connection = contender.wrapper().around(plain);
        TenantSchemas.visitAll(connection);
        turns.add(seed -> TenantSchemas.visitSome(connection, seed));
      }
      race(turns, turns.get(0))
          .print(
              "A schema for each of 2,000 tenants, all seen before", TenantSchemas.REQUESTS_A_TURN);
    }
  }

  private void orders() throws Exception {
    try (Connection plain =
        DriverManager.getConnection(datasets.create("habits_orders", OrderEntry.SCRIPT))) {
      plain.setAutoCommit(false);
      List<Race.Turn> turns = new ArrayList<>();
      for (Contender contender : contenders(model("habits_orders", "*"))) {
        Connection connection = contender.wrapper().around(plain);
        turns.add(seed -> new OrderEntry(connection, seed).runMix());
      }
      race(turns, Race.NO_PREPARATION)
          .print("Order entry in the manner of TPC-C", OrderEntry.TRANSACTIONS_A_TURN);
    }
  }

  private void quartz() throws Exception {
    try (QuartzJobs jobs = new QuartzJobs(datasets.create("habits_quartz", QuartzJobs.script()))) {
      jobs.fill();
      List<Race.Turn> turns = new ArrayList<>();
      for (Contender contender : contenders(model("habits_quartz", "*"))) {
        turns.add(jobs.turnOf(contender));
      }
      race(turns, Race.NO_PREPARATION)
          .print("Quartz's JDBC job store, for each job", QuartzJobs.JOBS_A_TURN);
    }
  }

  private Race race(List<Race.Turn> turns, Race.Turn preparation) throws Exception {
    Race.run(turns, preparation, warmUpSeconds);
    return Race.run(turns, preparation, seconds);
  }

  private String model(String database, String tables) throws IOException, InterruptedException {
    Path model = datasets.work(database + ".plancast");
    if (!Files.exists(model)) {
      Checkout.plancast(
          "train",
          "--url=" + datasets.url(database),
          "--table=" + tables,
          "--minutes=" + OTHER_MINUTES,
          "--out=" + model);
    }
    return model.toString();
  }

  private List<Contender> contenders(String model) {
    return List.of(
        Contender.PGJDBC,
        Contender.PGJDBC_AGAIN,
        guarded("Trained model", model),
        guarded("Built-in model", ""));
  }

  private Contender guarded(String name, String model) {
    return trial
        ? Contender.plancast(name, Map.of("rejectMillis", "1000", "model", model, "trial", "true"))
        : Contender.guarded(name, model);
  }
}
