package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.StatementTable;
import dev.plancast.training.fit.Shop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MissingRuntimeTest {

  /** Runs in a JVM of its own, because a JVM tries to load a native library only once. */
  static final class Application {

    public static void main(String[] urls) throws SQLException {
      for (String url : urls) {
        try (Connection connection = DriverManager.getConnection(url)) {
          connection.createStatement().execute("SET work_mem = '8MB'");
          ResultSet result = connection.createStatement().executeQuery("TABLE customer LIMIT 1");
          String source =
              connection
                  .unwrap(EstimatingConnection.class)
                  .lastEstimate()
                  .map(estimate -> estimate.source().toString())
                  .orElse("none");
          System.out.println("row: " + result.next() + ", estimate: " + source);
        } catch (QueryRejectedException e) {
          System.out.println(e.getSQLState() + ": " + e.getMessage());
        }
      }
      System.err.println(StatementTable.get().problems());
    }
  }

  private static final String BUILTIN =
      Shop.URL.replace("jdbc:", "jdbc:plancast:") + "&plancast.rejectRows=100&plancast.learn=false";

  @TempDir Path folder;

  @Test
  void pricesAloneStillGuard() throws Exception {
    String trained = BUILTIN + "&plancast.model=" + Served.MODEL;
    String strict = trained + "&plancast.onFailure=reject";
    String tight = trained + "&plancast.rejectMillis=0.001";

    assertThat(run("-Donnxruntime.native.path=" + folder, trained, strict, tight, BUILTIN))
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("row: true, estimate: model"),
            line -> assertThat(line).isEqualTo("row: true, estimate: model"),
            line -> assertThat(line).startsWith("54L01"),
            line -> assertThat(line).isEqualTo("row: true, estimate: planner"));
    assertThat(Files.readString(folder.resolve("log")))
        .containsOnlyOnce(Served.MODEL + " alone, without its network")
        .contains("native library");
  }

  @Test
  void theApplicationRunsOnWithoutDirectMemoryForTheModel() throws Exception {
    assertThat(run("-XX:MaxDirectMemorySize=100k", BUILTIN))
        .containsExactly("row: true, estimate: planner");
    assertThat(Files.readString(folder.resolve("log"))).contains("no direct memory left");
  }

  private List<String> run(String option, String... urls) throws Exception {
    Path out = folder.resolve("out");
    Path log = folder.resolve("log");
    ProcessBuilder application =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            option,
            "-cp",
            System.getProperty("java.class.path"),
            Application.class.getName());
    application.command().addAll(List.of(urls));

    int status =
        application.redirectOutput(out.toFile()).redirectError(log.toFile()).start().waitFor();
    assertThat(status).as(Files.readString(log)).isZero();
    return Files.readAllLines(out);
  }
}
