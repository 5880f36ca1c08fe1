package dev.plancast.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.PlancastDataSource;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs a user's tests, on the example application's model, and looks at which of them failed. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class PlancastCheckTest {
  private static final String MODEL = "../examples/src/test/resources/tracker/tracker.plancast";
  private static final String SCAN = "SELECT count(*) FROM note WHERE words = 3";
  private static final Set<String> COPIES_SEEN = new HashSet<>();

  private static EmbeddedPostgres postgres;
  private static boolean launched;
  private static Map<String, String> failures;

  @BeforeAll
  static void runTheUsersTests() throws IOException, SQLException {
    try (EmbeddedPostgres server =
            EmbeddedPostgres.builder().setPGStartupWait(Duration.ofMinutes(1)).start();
        Connection connection = server.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement()) {
      postgres = server;
      statement.execute(
          Files.readString(
              Path.of("../examples/src/main/resources/tracker/migration/V1__create_tracker.sql")));
      statement.execute("INSERT INTO tenant SELECT i, 'T' FROM generate_series(1, 3) i");
      SummaryGeneratingListener results = new SummaryGeneratingListener();
      launched = true;
      LauncherFactory.create()
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .selectors(
                      Stream.of(Queries.class, MoreQueries.class, PlainDriver.class, NoModel.class)
                          .map(DiscoverySelectors::selectClass)
                          .toList())
                  .build(),
              results);
      assertThat(results.getSummary().getTestsStartedCount()).isEqualTo(10);
      failures =
          results.getSummary().getFailures().stream()
              .collect(
                  Collectors.toMap(
                      it -> it.getTestIdentifier().getDisplayName().replaceAll(".*\\$|\\(\\)", ""),
                      it -> it.getException().getMessage()));
    } finally {
      launched = false;
    }
  }

  @Test
  void onlyTestsWithSlowStatementsOrABadSetUpFail() {
    assertThat(failures)
        .containsOnlyKeys("scan", "loop", "onAServersThread", "PlainDriver", "anyStatement");
  }

  @Test
  void failureHasTheStatementItsTimeAndItsCaller() {
    assertThat(failures.get("scan"))
        .contains("Too slow in production: SELECT count(*) FROM note WHERE words = ?")
        .contains("the limit is 10.0 ms", "note", "PlancastCheckTest.java:");
    assertThat(failures.get("loop")).contains("ran 3 times", "will run 4,000 times");
  }

  @Test
  void checkThatSeesNothingSaysHowToConnect() {
    assertThat(failures.get("PlainDriver")).contains("saw no statement", "jdbc:plancast:");
    assertThat(failures.get("anyStatement")).contains("missing.plancast doesn't exist");
  }

  @Test
  void oneCopyServesTheRunAndGoesWithIt() {
    assertThat(COPIES_SEEN).hasSize(1);
    assertThat(copies()).isEmpty();
  }

  @Test
  void noTrainingLibraryComesWithIt() {
    for (String name :
        List.of("ai.djl.Model", "picocli.CommandLine", "org.slf4j.nop.NOPServiceProvider")) {
      assertThatThrownBy(() -> Class.forName(name)).isInstanceOf(ClassNotFoundException.class);
    }
  }

  private static List<String> copies() {
    String own = "plancast-copy-" + ProcessHandle.current().pid() + "-";
    return List.of(
        new File(System.getProperty("java.io.tmpdir")).list((in, it) -> it.startsWith(own)));
  }

  private static Void run(String sql) throws SQLException {
    String url = postgres.getJdbcUrl("postgres", "postgres").replace("jdbc:", "jdbc:plancast:");
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
    return null;
  }

  abstract static class UsersTest {
    static boolean isLaunched() {
      return launched;
    }

    @AfterEach
    void lookForCopies() {
      COPIES_SEEN.addAll(copies());
    }
  }

  @EnabledIf("isLaunched")
  @PlancastCheck(model = MODEL, maxMillis = 10)
  static class Queries extends UsersTest {
    @BeforeEach
    void slowSetUp() throws SQLException {
      run("DELETE FROM note");
    }

    @Test
    void lookUp() throws SQLException {
      run("SELECT * FROM task WHERE id = 1");
    }

    @Test
    void noStatement() {}

    @Test
    void scan() throws SQLException {
      run(SCAN);
    }

    @Test
    @PlancastCheck(model = MODEL, maxMillis = 60_000)
    void scanWithItsOwnLimit() throws SQLException {
      run(SCAN);
    }

    @Test
    @PlancastCheck(model = MODEL, maxMillis = 10, ignore = "FROM note")
    void ignoredScan() throws SQLException {
      run(SCAN);
    }

    @Test
    void onAServersThread() throws Exception {
      FutureTask<Void> request = new FutureTask<>(() -> run(SCAN));
      new Thread(request).start();
      request.get();
    }
  }

  @EnabledIf("isLaunched")
  @PlancastCheck(model = MODEL)
  static class MoreQueries extends UsersTest {
    @Test
    void loop() throws SQLException {
      try (Connection connection =
              new PlancastDataSource(postgres.getPostgresDatabase()).getConnection();
          ResultSet tenants = connection.createStatement().executeQuery("SELECT id FROM tenant")) {
        while (tenants.next()) {
          connection
              .createStatement()
              .execute("SELECT name FROM tenant WHERE id = " + tenants.getInt(1));
        }
      }
    }

    @Test
    void threeLinesAreNoLoop() throws SQLException {
      try (Connection connection =
              new PlancastDataSource(postgres.getPostgresDatabase()).getConnection();
          ResultSet tenants = connection.createStatement().executeQuery("SELECT id FROM tenant")) {
        while (tenants.next()) {
          assertThat(tenants.getInt(1)).isPositive();
        }
      }
      run("SELECT name FROM tenant WHERE id = 1");
      run("SELECT name FROM tenant WHERE id = 2");
      run("SELECT name FROM tenant WHERE id = 3");
    }
  }

  @EnabledIf("isLaunched")
  @PlancastCheck(model = MODEL)
  static class PlainDriver extends UsersTest {
    @Test
    void unseen() throws SQLException {
      try (Connection connection = postgres.getPostgresDatabase().getConnection()) {
        connection.createStatement().execute(SCAN);
      }
    }
  }

  @EnabledIf("isLaunched")
  @PlancastCheck(model = "missing.plancast")
  static class NoModel extends UsersTest {
    @Test
    void anyStatement() throws SQLException {
      run(SCAN);
    }
  }
}
