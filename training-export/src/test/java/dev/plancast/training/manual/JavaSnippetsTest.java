package dev.plancast.training.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.plancast.training.TestPostgres;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.postgresql.ds.PGSimpleDataSource;

class JavaSnippetsTest {

  /** Declares the names that snippets use without declaring them. */
  private static final String PROGRAM =
      """
      import static org.assertj.core.api.Assertions.assertThat;
      import dev.plancast.*;
      import dev.plancast.training.manual.Shop;
      import java.sql.*;
      import java.util.*;
      import javax.sql.DataSource;
      public class %s {
        %s
        public static void run(Connection connection, DataSource pool, List<String> plans)
            throws Exception {
          var registry = new io.micrometer.core.instrument.simple.SimpleMeterRegistry();
          Shop reports = new Shop(connection);
          Shop orders = reports;
          %s
        }
      }
      """;

  private static final String USE_OF_A_CLASS =
      """
      Object made = new %s();
      PlancastDataSource source = new PlancastDataSource(pool);
      if (made instanceof AdmissionPolicy policy) {
        source.setPolicy(policy);
      } else {
        source.addListener((EstimateListener) made);
      }
      try (Connection heard = source.getConnection()) {
        heard.createStatement().executeQuery("SELECT 1").close();
      }
      """;

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> eachCompilesAndRuns() throws IOException {
    List<Snippet> snippets = Snippet.in("java");
    assertThat(snippets).anyMatch(snippet -> snippet.page().equals("README.md"));
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
    for (int i = 0; i < snippets.size(); i++) {
      Path source = folder.resolve("Snippet" + i + ".java");
      arguments.add(Files.writeString(source, program("Snippet" + i, snippets.get(i))).toString());
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as("%s", errors).isZero();
    return IntStream.range(0, snippets.size())
        .mapToObj(i -> dynamicTest(snippets.get(i).toString(), () -> run("Snippet" + i)));
  }

  private static String program(String name, Snippet snippet) {
    String code = snippet.code();
    return code.startsWith("public final class ")
        ? PROGRAM.formatted(name, "static " + code, USE_OF_A_CLASS.formatted(code.split(" ")[3]))
        : PROGRAM.formatted(name, "", code);
  }

  private void run(String name) throws Exception {
    PGSimpleDataSource pool = new PGSimpleDataSource();
    pool.setUrl(Shop.URL);
    String plan = TestPostgres.value(Shop.URL, "EXPLAIN (FORMAT JSON) " + Shop.QUERY);
    try (URLClassLoader loader =
            new URLClassLoader(new URL[] {folder.toUri().toURL()}, Shop.class.getClassLoader());
        Connection connection =
            DriverManager.getConnection(Shop.URL.replace("jdbc:", "jdbc:plancast:"))) {
      loader
          .loadClass(name)
          .getMethod("run", Connection.class, DataSource.class, List.class)
          .invoke(null, connection, pool, List.of(plan));
    }
  }
}
