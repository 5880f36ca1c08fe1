package dev.plancast.training.cli;

import static dev.plancast.training.cli.PublicNames.MUST_IMPLEMENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.Await;
import dev.plancast.training.TestPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A program or script that was written against an earlier release keeps working. */
class ReleasedNamesTest {
  private static final Path NAMES = Path.of("src/test/resources/releases/0.1/names.txt");
  private static final String URL = TestPostgres.newDatabase("CREATE TABLE t (a int)");

  @Test
  void noMemberOptionCommandOrFlagIsGone() throws IOException, SQLException {
    List<String> gone = new ArrayList<>(Files.readAllLines(NAMES));
    assertThat(gone).hasSizeGreaterThan(100);
    // A method may gain a default.
    gone.removeIf(line -> line.startsWith(MUST_IMPLEMENT));
    gone.removeAll(PublicNames.all());
    assertThat(gone).as("released, and now missing or changed").isEmpty();
  }

  @Test
  void aMethodThatIsAddedToAnInterfaceHasADefault() throws IOException, SQLException {
    List<String> released = Files.readAllLines(NAMES);
    assertThat(PublicNames.all())
        .filteredOn(line -> line.startsWith(MUST_IMPLEMENT))
        .filteredOn(line -> released.contains("interface " + line.split("[ .]")[1]))
        .isNotEmpty()
        .isSubsetOf(released);
  }

  @ParameterizedTest
  @CsvSource({
    "rows",
    "rowsProcessed",
    "millis",
    "millisLow",
    "millisHigh",
    "source",
    "plannerRows",
    "plannerCost"
  })
  void clientInfoShowsTheLastEstimate(String field) throws SQLException {
    try (Connection connection = connect("")) {
      execute(connection, "SELECT 1");
      assertThat(connection.getClientInfo("plancast." + field))
          .matches(field.equals("source") ? "builtin" : "\\d+(\\.\\d+)?");
    }
  }

  @ParameterizedTest
  @CsvSource({"warnMillis, 01L01", "warnRows, 01L01", "rejectMillis, 54L01", "rejectRows, 54L01"})
  void aLimitIsSetByOptionClientInfoOrTagAndHasItsState(String name, String state)
      throws SQLException {
    String limit = "plancast." + name;
    try (Connection byOption = connect(limit + "=0");
        Connection other = connect("")) {
      assertThat(stateOf(byOption, "SELECT 1")).isEqualTo(state);
      assertThat(stateOf(other, "SELECT 1 /*" + limit + "='0'*/")).isEqualTo(state);
      assertThat(stateOf(other, "SELECT 1")).isEmpty();
      other.setClientInfo(limit, "0");
      assertThat(stateOf(other, "SELECT 1")).isEqualTo(state);
    }
  }

  @Test
  void failuresKeepTheirStates() throws SQLException {
    try (Connection connection = connect("plancast.onFailure=reject")) {
      assertThat(stateOf(connection, "DO 'BEGIN END'")).isEqualTo("54L02");
      assertThat(stateOf(connection, "SELECT 1 /*plancast.rejectMilis='1'*/")).isEqualTo("22023");
    }
    assertThatThrownBy(() -> connect("plancast.bound=none"))
        .isInstanceOfSatisfying(
            SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("08001"));
  }

  @Test
  void aHeavyStatementWithoutASlotKeepsItsState() throws Exception {
    String options = "plancast.heavyMillis=0&plancast.heavySlots=1&plancast.heavyWaitMillis=1";
    try (Connection locker = DriverManager.getConnection(URL);
        Connection first = connect(options);
        Connection second = connect(options)) {
      execute(locker, "SELECT pg_advisory_lock(1)");
      FutureTask<String> slow =
          new FutureTask<>(() -> stateOf(first, "SELECT pg_advisory_lock(1)"));
      new Thread(slow).start();
      String waiting = "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted";
      Await.until(() -> !TestPostgres.value(URL, waiting).equals("0"));
      String state = stateOf(second, "TABLE t");
      execute(locker, "SELECT pg_advisory_unlock(1)");
      assertThat(slow.get()).isEmpty();
      assertThat(state).isEqualTo("54L03");
    }
  }

  private static Connection connect(String options) throws SQLException {
    return DriverManager.getConnection(
        URL.replace("jdbc:", "jdbc:plancast:") + "&plancast.learn=false&" + options);
  }

  private static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Returns the state of a statement's error or warning, or an empty one. */
  private static String stateOf(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
      return statement.getWarnings() == null ? "" : statement.getWarnings().getSQLState();
    } catch (SQLException e) {
      return e.getSQLState();
    }
  }
}
