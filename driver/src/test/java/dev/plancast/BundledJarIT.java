package dev.plancast;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundledJarIT {

  private static final Path JAR = Path.of("target/plancast-driver-all.jar");

  private static final String PROGRAM =
      """
      import java.sql.*;

      class Program {
        public static void main(String[] urls) throws SQLException {
          for (String url : urls) {
            try (Connection connection = DriverManager.getConnection(url)) {
              connection.createStatement().execute("VALUES (1), (2), (3)");
              System.out.println("rows " + connection.getClientInfo("plancast.plannerRows"));
            }
          }
        }
      }""";

  @Test
  void onlyPgjdbcAndOnnxRuntimeKeepTheirPackages() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      List<String> classes =
          jar.stream()
              .map(JarEntry::getName)
              .filter(name -> name.endsWith(".class"))
              .map(name -> name.replaceFirst("META-INF/versions/\\d+/", ""))
              .toList();

      assertThat(classes)
          .contains(
              "org/postgresql/Driver.class",
              "ai/onnxruntime/OrtSession.class",
              "dev/plancast/internal/shaded/jackson/core/JsonParser.class")
          .filteredOn(name -> !name.matches("(dev/plancast|org/postgresql|ai/onnxruntime)/.*"))
          .isEmpty();
    }
  }

  @Test
  void jarAloneServesBothDrivers(@TempDir Path folder) throws Exception {
    TestDatabase database = TestDatabase.create("");
    Path program = Files.writeString(folder.resolve("Program.java"), PROGRAM);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-cp",
                JAR.toString(),
                program.toString(),
                database.url(""),
                database.plainUrl(""))
            .redirectErrorStream(true)
            .start();

    assertThat(process.inputReader().lines().toList()).endsWith("rows 3", "rows null");
    assertThat(process.waitFor()).isZero();
  }
}
