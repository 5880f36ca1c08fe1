package dev.plancast.training.serving;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.QueryRejectedException;
import dev.plancast.training.Await;
import dev.plancast.training.Programs;
import dev.plancast.training.TestPostgres;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two JVMs share budgets through a real Redis, which is killed midway and then comes back. */
class SharedBudgetTest {
  /** Answers each line, a key and a statement, with 0 or with the seconds until a retry. */
  static final class Tenants {
    public static void main(String[] url) throws IOException, SQLException {
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      try (Connection connection = DriverManager.getConnection(url[0]);
          Statement statement = connection.createStatement()) {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          String[] request = line.split(" ", 2);
          connection.setClientInfo("plancast.budgetKey", request[0]);
          try {
            statement.executeQuery(request[1]).close();
            System.out.println(0);
          } catch (QueryRejectedException e) {
            System.out.println(1 + e.retryAfter().orElseThrow().toSeconds());
          }
        }
      }
    }
  }

  private record Node(Process process, Path log) {
    long run(String key, String sql) throws IOException {
      process.outputWriter().append(key + " " + sql + "\n").flush();
      String answer = process.inputReader().readLine();
      assertThat(answer).as(Files.readString(log)).isNotNull();
      return Long.parseLong(answer);
    }

    boolean logged(String text) throws IOException {
      return Files.readString(log).contains(text);
    }
  }

  private static final String PASSWORD = "hunter2";
  private static final String LOCAL = "keeps local budgets";
  private static final String URL =
      TestPostgres.newDatabase().replace("jdbc:", "jdbc:plancast:")
          + "&plancast.learn=false&plancast.budgetMillisPerSecond=0.01&plancast.budgetBurstMillis=500"
          + "&plancast.budgetStore=redis://:"
          + PASSWORD
          + "@127.0.0.1:";

  /** Leaves a debt of 200 ms or more, which takes 20,000 seconds to pay. */
  private static final String OVERSPEND = "SELECT pg_sleep(0.7)";

  private static final long SECONDS_OF_DEBT = 19_000;

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : started) {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void jvmsShareABudgetAndKeepLocalOnesWhileTheStoreIsDown() throws Exception {
    int port = freePort();
    Process redis = redis(port);
    Node one = node(port, "one", library -> true);
    Node two = node(port, "two", library -> true);
    assertThat(one.run("one", "SELECT 1") + two.run("two", "SELECT 1")).isZero();
    // Neither statement waited for the store, so the JVMs may not have reached it yet.
    Await.until(() -> entries(port) == 2);
    assertShared("before", one, two);

    redis.destroyForcibly().waitFor();
    for (Node node : List.of(one, two)) {
      assertThat(node.run("during", OVERSPEND)).isZero();
      Await.until(() -> node.logged(LOCAL));
      assertThat(node.run("during", "SELECT 1")).isGreaterThan(SECONDS_OF_DEBT);
      assertThat(node.run("before", "SELECT 1")).isGreaterThan(SECONDS_OF_DEBT);
      assertThat(node.run("modest", "SELECT 1")).isZero();
    }

    redis(port);
    for (Node node : List.of(one, two)) {
      Await.until(
          () -> node.run("" + System.nanoTime(), "SELECT 1") == 0 && node.logged("shared again"));
      assertThat(Files.readString(node.log)).containsOnlyOnce(LOCAL).doesNotContain(PASSWORD);
    }
    assertShared("after", two, one);
  }

  @Test
  void aStoreWithoutItsLibrariesFailsTheConnect() throws Exception {
    Node node = node(freePort(), "bare", library -> !library.matches(".*(bucket4j|lettuce).*"));
    assertThat(node.process.waitFor()).isOne();
    assertThat(Files.readString(node.log))
        .contains("plancast.budgetStore needs com.bucket4j:bucket4j_jdk17-lettuce");
  }

  private void assertShared(String key, Node spender, Node other) throws Exception {

    assertThat(spender.run(key, OVERSPEND)).isZero();
    // Its own short statements could never run up such a debt.
    Await.until(() -> other.run(key, "SELECT 1") > SECONDS_OF_DEBT);
    assertThat(other.run(key + "-neighbour", "SELECT 1")).isZero();
  }

  private Process redis(int port) throws Exception {
    Path log = Files.createTempFile(folder, "redis", ".log");
    Process redis =
        start(
            new ProcessBuilder(
                    Programs.find("redis-server"),
                    "--bind",
                    "127.0.0.1",
                    "--port",
                    "" + port,
                    "--save",
                    "",
                    "--requirepass",
                    PASSWORD)
                .directory(folder.toFile())
                .redirectOutput(log.toFile()));
    Await.until(() -> Files.readString(log).contains("Ready to accept"));
    return redis;
  }

  private Node node(int port, String name, Predicate<String> libraries) throws IOException {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(libraries)
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Path log = folder.resolve(name + ".log");
    ProcessBuilder jvm =
        new ProcessBuilder(
            java,
            "-XX:TieredStopAtLevel=1",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            classPath,
            Tenants.class.getName(),
            URL + port);
    return new Node(start(jvm.redirectError(log.toFile())), log);
  }

  private static int entries(int port) throws IOException {
    try (Socket redis = new Socket("127.0.0.1", port)) {
      redis
          .getOutputStream()
          .write(("AUTH " + PASSWORD + "\r\nDBSIZE\r\nQUIT\r\n").getBytes(UTF_8));
      String answers = new String(redis.getInputStream().readAllBytes(), UTF_8);
      return Integer.parseInt(answers.replaceAll("\\D", ""));
    }
  }

  private Process start(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    started.add(process);
    return process;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
