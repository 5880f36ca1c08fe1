package dev.plancast.internal.statement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.EstimatingConnection;
import dev.plancast.TestDatabase;
import java.sql.SQLException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.core.Parser;

class SplitterFuzzTest {

  private static final int SCALE = Integer.getInteger("plancast.test.seeds", 1);

  private static final String[] QUOTES = {
    "'", "'", "''", "E'", "e'", "U&'", "\"", "$$", "$a$", "a$", "\\", "\\'", "/*", "*/", "--", "\n",
    "\r", " ", ";", "x", "1", "é"
  };

  private static final String[] WORDS = {
    "(",
    ")",
    "?",
    "??",
    "{",
    "}",
    "{fn ",
    "{d ",
    "=",
    ",",
    ".",
    "::",
    "\0",
    " SELECT ",
    " FROM ",
    " WHERE ",
    " LIMIT ",
    " FETCH ",
    " CREATE ",
    " TABLE ",
    " AS ",
    " BEGIN ",
    " ATOMIC ",
    " END ",
    " EXPLAIN ",
    " ANALYZE ",
    " COPY ",
    " EXECUTE ",
    " UPDATE ",
    " SET ",
    " JOIN ",
    "k='v'"
  };

  @Test
  void anyTextIsReadAndWhatIsPlannedIsOneStatementToPgjdbc() throws SQLException {
    Random random = new Random(1);
    int planned = 0;
    for (int i = 0; i < 20_000 * SCALE; i++) {
      StringBuilder sql = new StringBuilder(random.nextBoolean() ? "SELECT " : "");
      for (int pieces = random.nextInt(12); pieces > 0; pieces--) {
        sql.append(pick(random.nextBoolean() ? QUOTES : WORDS, random));
      }
      Dialect dialect =
          new Dialect(random.nextBoolean(), random.nextBoolean(), random.nextBoolean());
      for (Command command : Script.of(sql.toString(), dialect).commands()) {
        if (command.kind() == Kind.QUERY || command.kind() == Kind.INDIRECT) {
          planned++;
          String explain = "EXPLAIN " + command.text();
          assertThat(
                  Parser.parseJdbcSql(explain, dialect.standardStrings(), true, true, false, false))
              .as(sql.toString())
              .hasSize(1);
        }
      }
    }
    assertThat(planned).isGreaterThan(3_000);
  }

  /** The planted statement would leave a lock behind, which no rollback takes back. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "preferQueryMode=extended",
        "preferQueryMode=simple",
        "preferQueryMode=simple&options=-c standard_conforming_strings%3Doff"
      })
  void estimatingNeverRunsAStatementHiddenAmongQuotes(String options) throws SQLException {
    Random random = new Random(options.hashCode());
    int estimated = 0;
    try (EstimatingConnection db = new TestDatabase("postgres").connect(options)) {
      for (int i = 0; i < 1_500 * SCALE; i++) {
        String sql = "SELECT " + quotes(random) + ";SELECT pg_advisory_lock(7);" + quotes(random);
        estimated += isEstimated(db, sql) ? 1 : 0;
      }

      assertThat(estimated).isGreaterThan(50);
      assertThat(TestDatabase.value(db, "SELECT pg_advisory_unlock(7)")).isEqualTo("f");
    }
  }

  private static boolean isEstimated(EstimatingConnection db, String sql) {
    try {
      return db.estimate(sql).rows() >= 0;
    } catch (SQLException e) {
      return false;
    }
  }

  private static String quotes(Random random) {
    StringBuilder text = new StringBuilder();
    for (int pieces = random.nextInt(5); pieces > 0; pieces--) {
      text.append(pick(QUOTES, random));
    }
    return text.toString();
  }

  private static String pick(String[] pieces, Random random) {
    return pieces[random.nextInt(pieces.length)];
  }
}
