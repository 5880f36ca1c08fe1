package dev.plancast.benchmarks.data;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Option;

/** The options that say where the public databases, their workloads and the work folder are. */
public final class Datasets {
  private static final List<String> SMALL = List.of("lahman", "f1", "flights");

  /** The databases whose generators and workloads are in the repository. */
  private static final List<String> GENERATED = List.of("helpdesk", "incidents", "office");

  @Option(
      names = "--shared",
      description = "The folder with other people's datasets, and their workloads and plans.")
  private Optional<Path> shared = Optional.empty();

  @Option(
      names = "--port",
      description = "The port of a PostgreSQL on this machine (default: ${DEFAULT-VALUE}).")
  private int port = 5432;

  @Option(names = "--user", description = "Its user (default: ${DEFAULT-VALUE}).")
  private String user = "postgres";

  @Option(
      names = "--databases",
      split = ",",
      description = "Default: helpdesk,incidents,office, or with --shared lahman,f1,flights.")
  private List<String> names = List.of();

  @Option(
      names = "--work",
      description = "Keeps labels, models and true times, which later runs use again.")
  private Path work = Checkout.root().resolve("benchmarks/target/work");

  public List<String> names() {
    return !names.isEmpty() ? names : shared.isPresent() ? SMALL : GENERATED;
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
    String database = name.substring(0, name.lastIndexOf('-'));
    String kind = name.substring(database.length() + 1);
    return GENERATED.contains(unscaled(database))
        ? generated(database).resolve(kind + ".sql")
        : shared(database).resolve("workloads/" + unscaled(database) + "-" + kind + ".sql");
  }

  /** Tells whether there is such a workload, which for a user's own database there isn't. */
  public boolean hasWorkload(String name) {
    return (shared.isPresent() || GENERATED.contains(unscaled(name).replaceFirst("-\\w+$", "")))
        && Files.exists(workload(name));
  }

  private static String unscaled(String database) {
    return database.replaceFirst("_x[\\d.]+", "");
  }

  private static Path generated(String database) {
    return Checkout.root().resolve("benchmarks/datasets/" + unscaled(database));
  }

  private Path shared(String wanted) {
    return shared.orElseThrow(
        () ->
            new IllegalArgumentException(
                wanted + " isn't part of the repository: give its folder with --shared"));
  }

  public static List<String> statements(Path workload) {
    List<String> statements = new ArrayList<>();
    WorkloadFile.read(workload, statements::add, System.err::println);
    return statements;
  }

  public Path plans(String name) {
    return shared(name).resolve("plans/" + name + ".jsonl.gz");
  }

  public Path labels(String database) throws IOException {
    return work(database + "-labels");
  }

  public Path work(String name) throws IOException {
    return Files.createDirectories(work).resolve(name);
  }

  /** Loads a database, unless the server has it. */
  public void load(String database) throws IOException, SQLException, InterruptedException {
    String dataset = unscaled(database);
    if (GENERATED.contains(dataset)) {
      String scale = dataset.equals(database) ? "1" : database.substring(dataset.length() + 2);
      generate(database, dataset, scale, UnaryOperator.identity());
    } else if (!exists(database)) {
      client("bash", shared(database).resolve("datasets/load").toString(), database);
    }
  }

  /** Makes a database with a script, unless the server has it, and returns its URL. */
  public String create(String database, String script)
      throws IOException, SQLException, InterruptedException {
    if (!exists(database)) {
      client("createdb", database);
      client(
          "psql",
          "-Xq",
          "-v",
          "ON_ERROR_STOP=1",
          "-d",
          database,
          "-f",
          Files.writeString(work(database + ".sql"), script).toString());
    }
    return url(database);
  }

  /** Copies a database, unless the server has the copy. Tells whether it made one. */
  public boolean copy(String database, String copy) throws SQLException {
    if (exists(copy)) {
      return false;
    }
    administer("CREATE DATABASE " + Quotes.name(copy) + " TEMPLATE " + Quotes.name(database));
    return true;
  }

  public void drop(String database) throws SQLException {
    administer("DROP DATABASE " + Quotes.name(database) + " WITH (FORCE)");
  }

  private void administer(String command) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url("postgres"));
        Statement statement = connection.createStatement()) {
      statement.execute(command);
    }
  }

  /** Makes a database with a changed copy of a dataset's generator, unless the server has it. */
  public void generate(String database, String dataset, String scale, UnaryOperator<String> change)
      throws IOException, SQLException, InterruptedException {
    String script = Files.readString(generated(dataset).resolve("make.sql"));
    create(database, "\\set scale " + scale + "\n" + change.apply(script));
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
    if (!Files.exists(model) && !Files.exists(labels(database))) {
      List<String> arguments = new ArrayList<>(List.of("train", "--url", url(database)));
      if (hasWorkload(log)) {
        arguments.addAll(List.of("--workload", workload(log).toString()));
      }
      arguments.addAll(List.of("--minutes", Double.toString(minutes), "--keep-labels", labels));
      arguments.addAll(List.of("--out", model.toString()));
      Checkout.plancast(arguments.toArray(String[]::new));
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
