package dev.plancast.internal.intercept;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.TestDatabase;
import dev.plancast.internal.settings.SessionSettings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.BaseStatement;
import org.postgresql.core.QueryExecutor;
import org.postgresql.core.TransactionState;

/**
 * Sends random sequences of settings, savepoints, errors, DDL and statements through pgjdbc and
 * through plancast. Both must look the same, and each setting that plancast believes it knows must
 * be the server's.
 */
class SessionModelTest {
  private static final int SEEDS = Integer.getInteger("plancast.test.seeds", 1);
  private static final int STEPS = 1_200;

  private static final String SCHEMA =
      """
          CREATE SCHEMA "S 1" CREATE TABLE t (id int PRIMARY KEY);
          CREATE TABLE t AS SELECT generate_series(1, 9) AS id;
          CREATE FUNCTION enter(v text) RETURNS text LANGUAGE sql AS $$SELECT set_config('app.a', v, false)$$;
          CREATE PROCEDURE both_ways(v text) LANGUAGE plpgsql
            AS $$BEGIN PERFORM set_config('app.a', v, false); SET LOCAL app.b = 'inner'; END$$;
          CREATE PROCEDURE commits() LANGUAGE plpgsql
            AS $$BEGIN SET app.b = 'kept'; COMMIT; SET app.a = 'lost'; PERFORM 1 / 0; END$$""";

  /** Each driver has a database of its own, so that neither waits for the other's locks. */
  private static final TestDatabase PLAIN =
      TestDatabase.create("CREATE ROLE r0 SUPERUSER; CREATE ROLE r1 SUPERUSER;" + SCHEMA);

  private static final TestDatabase GUARDED = TestDatabase.create(SCHEMA);

  private static final List<String> NAMES =
      List.of("app.a", "app.b", "search_path", "role", "work_mem", "enable_seqscan");

  /** In these, # is a digit, @ a scope, and a question mark is bound to a digit. */
  private static final List<String> TEXTS =
      List.of(
          "SET @ app.a = #",
          "SET @ App.B TO 'it''s #'",
          "SET @ \"app\".\"a\" = Word#",
          "SET @ app.a = -#",
          "SET @ app.b = E'\\t#'",
          "SET @ app.a TO DEFAULT",
          "SET @ search_path = \"S 1\", public",
          "SET @ SCHEMA 'public'",
          "SET @ work_mem = '1#MB'",
          "SET @ enable_seqscan = off",
          "SET @ ROLE r0",
          "SET @ ROLE NONE",
          "SET @ SESSION AUTHORIZATION r1",
          "SET @ statement_timeout = '1#min'",
          "SET @ work_mem = 'nonsense'",
          "RESET app.a",
          "RESET ROLE",
          "RESET SESSION AUTHORIZATION",
          "RESET ALL",
          "DISCARD ALL",
          "SELECT set_config('app.a', ?, true)",
          "SELECT set_config('app.a', '#', false) AS a, set_config('app.b', ?::text, true)",
          "SELECT * FROM set_config('app.b', NULL, false)",
          "SELECT set_config('app.b', ?, false) WHERE # > 4",
          "SELECT public.enter(?)",
          "CALL public.both_ways('#')",
          "CALL public.commits()",
          "DO $$BEGIN SET LOCAL app.a = 'do#'; END$$",
          "BEGIN",
          "BEGIN",
          "COMMIT",
          "COMMIT AND CHAIN",
          "ROLLBACK",
          "SAVEPOINT s0",
          "SAVEPOINT s1",
          "SAVEPOINT S0",
          "RELEASE s0",
          "ROLLBACK TO s0",
          "ROLLBACK TO SAVEPOINT s1",
          "SELECT 1 / (# / 5)",
          "CREATE TEMP TABLE IF NOT EXISTS t (id int)",
          "DROP TABLE IF EXISTS pg_temp.t",
          "ANALYZE t");

  private static final String QUERY =
      "SELECT count(*), current_setting('app.a', true) FROM t WHERE id > ?::int";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "preferQueryMode=simple",
        "autosave=always",
        "options=-c app.a%3Dstart -c role%3Dr1"
      })
  void plancastFollowsTheServersSettingsAndChangesNothing(String options) throws SQLException {
    for (int i = 0; i < SEEDS; i++) {
      long seed = 31L * options.hashCode() + i;
      try (Connection plain = DriverManager.getConnection(PLAIN.plainUrl(options));
          Connection guarded =
              DriverManager.getConnection(GUARDED.url(options + "&plancast.rejectMillis=1e9"))) {
        play(plain, guarded, seed);
      }
    }
  }

  private static void play(Connection plain, Connection guarded, long seed) throws SQLException {
    Player expected = new Player(plain, seed);
    Player actual = new Player(guarded, seed);
    SessionSettings settings =
        guarded.unwrap(GuardedConnection.class).interceptor().session().state().settings();
    int known = 0;
    int compared = 0;
    for (int step = 0; step < STEPS; step++) {
      String outcome = expected.step();
      assertThat(actual.step()).as("seed %d after %s", seed, actual.latest).isEqualTo(outcome);
      if (actual.state() != TransactionState.FAILED) {
        List<String> onServer = actual.settings();
        assertThat(onServer).isEqualTo(expected.settings());
        for (int i = 0; i < NAMES.size(); i++) {
          String believed = settings.current().get(NAMES.get(i));
          compared++;
          if (believed != null) {
            known++;
            assertThat(believed)
                .as("%s, seed %d after %s", NAMES.get(i), seed, actual.latest)
                .isEqualTo(onServer.get(i));
          }
        }
      }
    }
    assertThat(known).isGreaterThan(compared / 2);
  }

  private static final class Player {
    private final Connection connection;
    private final BaseConnection physical;
    private final Random random;
    private final Deque<String> latest = new ArrayDeque<>();
    private Savepoint savepoint;

    Player(Connection connection, long seed) throws SQLException {
      this.connection = connection;
      this.physical = connection.unwrap(BaseConnection.class);
      this.random = new Random(seed);
    }

    TransactionState state() {
      return physical.getTransactionState();
    }

    /** Asks beneath plancast, and begins no transaction. */
    List<String> settings() throws SQLException {
      String names = "'{" + String.join(",", NAMES) + "}'::text[]";
      try (BaseStatement statement = (BaseStatement) physical.createStatement()) {
        statement.executeWithFlags(
            "SELECT coalesce(current_setting(name, true), '') FROM unnest(" + names + ") name",
            QueryExecutor.QUERY_SUPPRESS_BEGIN);
        List<String> values = new ArrayList<>();
        for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
          values.add(rows.getString(1));
        }
        return values;
      }
    }

    /** Returns what the application sees of one step. */
    String step() {
      try {
        return act() + " " + state();
      } catch (SQLException e) {
        return e.getSQLState() + " " + state();
      }
    }

    private String act() throws SQLException {
      int choice = random.nextInt(state() == TransactionState.FAILED ? 12 : 30);
      switch (choice) {
        case 0 -> note("commit()").commit();
        case 1, 2 -> note("rollback()").rollback();
        case 3 -> savepoint = note("setSavepoint()").setSavepoint();
        case 4 ->
            note("rollback(savepoint)")
                .rollback(savepoint == null ? connection.setSavepoint() : savepoint);
        case 5 -> note("setAutoCommit").setAutoCommit(random.nextBoolean());
        case 6 -> note("setSchema").setSchema(random.nextBoolean() ? "S 1" : null);
        case 7, 8 -> {
          return run(random.nextBoolean() ? "ROLLBACK" : "ROLLBACK TO s0");
        }
        case 9, 10 -> {
          return run(text() + ";" + text() + ";" + text());
        }
        default -> {
          return run(choice > 22 ? QUERY : text());
        }
      }
      return "";
    }

    private String text() {
      return TEXTS
          .get(random.nextInt(TEXTS.size()))
          .replace("#", Integer.toString(random.nextInt(10)))
          .replace("@", List.of("", "LOCAL", "SESSION").get(random.nextInt(3)));
    }

    private String run(String sql) throws SQLException {
      try (PreparedStatement statement = note(sql).prepareStatement(sql)) {
        for (int i = 1; i <= sql.chars().filter(c -> c == '?').count(); i++) {
          statement.setString(i, Integer.toString(random.nextInt(10)));
        }
        ResultSet rows = statement.execute() ? statement.getResultSet() : null;
        return rows != null && rows.next() ? rows.getString(1) : "";
      }
    }

    private Connection note(String step) {
      latest.add(step);
      if (latest.size() > 12) {
        latest.remove();
      }
      return connection;
    }
  }
}
