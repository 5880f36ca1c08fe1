package dev.plancast.benchmarks.overhead;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What the wrapper adds to the simplest work, on an embedded server. */
@Command(name = "overhead", mixinStandardHelpOptions = true)
public final class OverheadBenchmark implements Callable<Integer> {
  private static final int THREADS = 8;
  private static final int LOOKUPS_OF_A_NEW_JVM = 13_000;

  /** Busy threads leave the JIT little time, so it needs about this many to catch up. */
  private static final int WARM_UP_TRANSACTIONS = 8_000;

  @Option(names = "--seconds", description = "For each kind of work (default: ${DEFAULT-VALUE}).")
  private double seconds = 30;

  @Option(names = "--model", description = "A model file (default: built in).")
  private String model = "";

  @Option(names = "--parts", split = ",", description = "Default: lookup,read,batch,wide,tpcb.")
  private List<Part> parts = List.of(Part.values());

  private enum Part {
    LOOKUP,
    READ,
    BATCH,
    WIDE,
    TPCB
  }

  /** What one contender does in its turn, on one of its connections. */
  @FunctionalInterface
  private interface Task {
    long run(JdbcWork work, Connection connection, long seed) throws SQLException;
  }

  /** A contender's connections, with a copy of the timed code to itself. */
  private record Client(JdbcWork work, List<Connection> connections) {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new OverheadBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    List<Contender> contenders =
        List.of(
            Contender.PGJDBC,
            Contender.PGJDBC_AGAIN,
            Contender.guarded("plancast", model),
            Contender.P6SPY,
            Contender.DATASOURCE_PROXY);
    try (Scratch scratch = new Scratch()) {
      List<Connection> plain = new ArrayList<>();
      while (plain.size() < THREADS) {
        plain.add(DriverManager.getConnection(scratch.url()));
      }
      List<Client> clients = new ArrayList<>();
      for (Contender contender : contenders) {
        List<Connection> wrapped = new ArrayList<>();
        for (Connection connection : plain) {
          wrapped.add(contender.wrapper().around(connection));
        }
        clients.add(new Client(Contender.freshCopy(PlainJdbcWork.class, JdbcWork.class), wrapped));
      }
      Race.printHeader(contenders);
      for (Part part : parts) {
        switch (part) {
          case LOOKUP -> lookUp(clients);
          case READ -> read(clients);
          case BATCH -> insert(clients, plain.get(0));
          case WIDE -> joinWide(clients, scratch);
          case TPCB -> transfer(clients, scratch);
        }
      }
    }
    return 0;
  }

  /** Code that runs once a statement takes the JIT far longer than code that runs once a row. */
  private void lookUp(List<Client> clients) throws Exception {
    List<Race.Turn> turns = alone(clients, JdbcWork::lookUp);
    Race.runRounds(turns, LOOKUPS_OF_A_NEW_JVM / JdbcWork.LOOKUPS)
        .print("Key lookup, in a new JVM", JdbcWork.LOOKUPS);
    race(turns, Race.NO_PREPARATION, 2 * seconds).print("Key lookup", JdbcWork.LOOKUPS);
  }

  private void read(List<Client> clients) throws Exception {
    List<Race.Turn> turns = alone(clients, (work, connection, seed) -> work.read(connection));
    race(turns, Race.NO_PREPARATION, seconds / 4).print("Reading 100,000 rows", 1);
  }

  private void insert(List<Client> clients, Connection plain) throws Exception {
    List<Race.Turn> turns = alone(clients, (work, connection, seed) -> work.insert(connection));
    try (Statement statement = plain.createStatement()) {
      race(turns, seed -> statement.executeUpdate("TRUNCATE entry"), seconds / 4)
          .print("A batch of 10,000 inserts", 1);
    }
  }

  private void joinWide(List<Client> clients, Scratch scratch) throws Exception {
    scratch.addWideTables();
    race(alone(clients, JdbcWork::joinWide), Race.NO_PREPARATION, seconds / 4)
        .print("A six-way join of tables with 1,000 columns", JdbcWork.JOINS);
  }

  private void transfer(List<Client> clients, Scratch scratch) throws Exception {
    scratch.addPgbenchTables();
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      transfer("TPC-B on 8 threads, with literals", together(clients, JdbcWork::transfer, threads));
      transfer(
          "TPC-B on 8 threads, prepared", together(clients, JdbcWork::transferPrepared, threads));
    } finally {
      threads.shutdownNow();
    }
  }

  private void transfer(String work, List<Race.Turn> turns) throws Exception {
    int perTurn = THREADS * JdbcWork.TRANSFERS;
    Race.runRounds(turns, WARM_UP_TRANSACTIONS / perTurn).print(work + ", warming up", perTurn);
    Race.run(turns, Race.NO_PREPARATION, seconds).print(work, perTurn);
  }

  private Race race(List<Race.Turn> turns, Race.Turn preparation, double warmUpSeconds)
      throws Exception {
    Race.run(turns, preparation, warmUpSeconds);
    return Race.run(turns, preparation, seconds);
  }

  private static List<Race.Turn> alone(List<Client> clients, Task task) {
    return clients.stream()
        .<Race.Turn>map(client -> seed -> task.run(client.work, client.connections.get(0), seed))
        .toList();
  }

  private static List<Race.Turn> together(
      List<Client> clients, Task task, ExecutorService threads) {
    return clients.stream()
        .<Race.Turn>map(client -> seed -> runOnAll(client, task, seed, threads))
        .toList();
  }

  private static long runOnAll(Client client, Task task, long seed, ExecutorService threads)
      throws InterruptedException, ExecutionException {
    List<Callable<Long>> calls = new ArrayList<>();
    for (Connection connection : client.connections) {
      long ownSeed = seed + calls.size();
      calls.add(() -> task.run(client.work, connection, ownSeed));
    }
    long sum = 0;
    for (Future<Long> done : threads.invokeAll(calls)) {
      sum += done.get();
    }
    return sum;
  }
}
