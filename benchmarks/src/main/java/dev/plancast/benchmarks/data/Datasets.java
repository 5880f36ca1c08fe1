package dev.plancast.benchmarks.data;

import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Option;

/** The options that say where the public databases, their workloads and the work folder are. */
public final class Datasets {
  private static final List<String> SMALL = List.of("lahman", "f1", "flights");

  @Option(
      names = "--shared",
      required = true,
      description = "The folder with datasets, workloads and plans.")
  private Path shared = Path.of("");

  @Option(
      names = "--port",
      description = "The port of a PostgreSQL on this machine (default: ${DEFAULT-VALUE}).")
  private int port = 5432;

  @Option(names = "--user", description = "Its user (default: ${DEFAULT-VALUE}).")
  private String user = "postgres";

  @Option(names = "--databases", split = ",", description = "Default: lahman,f1,flights.")
  private List<String> names = SMALL;

  @Option(
      names = "--work",
      description = "Keeps labels, models and true times, which later runs use again.")
  private Path work = Checkout.root().resolve("benchmarks/target/work");

  public List<String> names() {
    return names;
  }

  public String url(String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=" + user;
  }

  /** Tells whether a database has millions of rows. */
  public static boolean isLarge(String database) {
    return !SMALL.contains(database);
  }

  /** Returns a workload's file, such as that of {@code lahman-log}. All sizes share one. */
  public Path workload(String name) {
    return shared.resolve("workloads/" + name.replaceFirst("_x[\\d.]+", "") + ".sql");
  }

  public static List<String> statements(Path workload) {
    List<String> statements = new ArrayList<>();
    WorkloadFile.read(workload, statements::add, System.err::println);
    return statements;
  }

  public Path plans(String name) {
    return shared.resolve("plans/" + name + ".jsonl.gz");
  }

  public Path labels(String database) throws IOException {
    return work(database + "-labels");
  }

  public Path work(String name) throws IOException {
    return Files.createDirectories(work).resolve(name);
  }

  /** Loads a database, unless the server has it. */
  public void load(String database) throws IOException, SQLException, InterruptedException {
    if (!exists(database)) {
      client("bash", shared.resolve("datasets/load").toString(), database);
    }
  }

  /** Makes a database with a changed copy of a dataset's generator, unless the server has it. */
  public void generate(String database, String dataset, String scale, UnaryOperator<String> change)
      throws IOException, SQLException, InterruptedException {
    if (!exists(database)) {
      String script = Files.readString(shared.resolve("datasets/" + dataset + "/make.sql"));
      Path changed = Files.writeString(work(database + ".sql"), change.apply(script));
      client("createdb", database);
      client(
          "psql",
          "-Xq",
          "-v",
          "ON_ERROR_STOP=1",
          "-v",
          "scale=" + scale,
          "-d",
          database,
          "-f",
          changed.toString());
    }
  }

  private boolean exists(String database) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url("postgres"));
        PreparedStatement exists =
            connection.prepareStatement("SELECT FROM pg_database WHERE datname = ?")) {
      exists.setString(1, database);
      try (ResultSet found = exists.executeQuery()) {
        return found.next();
      }
    }
  }

  private void client(String... command) throws IOException, InterruptedException {
    ProcessBuilder program = new ProcessBuilder(command);
    program.environment().put("PGHOST", "127.0.0.1");
    program.environment().put("PGPORT", Integer.toString(port));
    program.environment().put("PGUSER", user);
    Checkout.run(program);
  }

  /**
   * Returns a database's model. It comes from a run of {@code plancast train} on the database and
   * its log, or from the labels that such a run left.
   */
  public Path model(String database, double minutes)
      throws IOException, SQLException, InterruptedException {
    return model(database, database + "-log", minutes);
  }

  /** Returns the model of a database whose log has another name. */
  public Path model(String database, String log, double minutes)
      throws IOException, SQLException, InterruptedException {
    Path model = work(database + ".plancast");
    String labels = labels(database).toString();
    load(database);
    if (!Files.exists(labels(database))) {
      Checkout.plancast(
          "train",
          "--url",
          url(database),
          "--workload",
          workload(log).toString(),
          "--minutes",
          Double.toString(minutes),
          "--keep-labels",
          labels,
          "--out",
          model.toString());
    } else if (!Files.exists(model)) {
      Checkout.plancast("train", "--from", labels, "--out", model.toString());
    }
    return model;
  }

  /** Returns a workload's queries with their truth, measuring it unless an earlier run did. */
  public List<Measured> measured(String database, String workload)
      throws IOException, SQLException {
    Truth truth = isLarge(database) ? Truth.LARGE_DATABASE : Truth.SMALL_DATABASE;
    return truth.of(url(database), workload(workload), work(workload + ".jsonl"));
  }
}
