package dev.plancast.training.serving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.EstimatingConnection;
import dev.plancast.QueryRejectedException;
import dev.plancast.training.fit.Shop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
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
    }
  }

  @Test
  void theApplicationRunsOnAndOnFailureDecides(@TempDir Path folder) throws Exception {
    String builtin = Shop.URL.replace("jdbc:", "jdbc:plancast:") + "&plancast.rejectRows=100";
    String trained = builtin + "&plancast.model=" + Served.MODEL;
    Path out = folder.resolve("out");
    Path log = folder.resolve("log");

    Process application =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Donnxruntime.native.path=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Application.class.getName(),
                trained,
                trained,
                trained + "&plancast.onFailure=reject",
                builtin)
            .redirectOutput(out.toFile())
            .redirectError(log.toFile())
            .start();

    assertThat(application.waitFor()).as(Files.readString(log)).isZero();
    assertThat(Files.readAllLines(out))
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("row: true, estimate: none"),
            line -> assertThat(line).isEqualTo("row: true, estimate: none"),
            line -> assertThat(line).startsWith("54L02").contains("native library"),
            line -> assertThat(line).isEqualTo("row: true, estimate: planner"));
    assertThat(Files.readString(log)).containsOnlyOnce("no statement will be estimated");
  }
}
