package dev.plancast.training.advice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.copy.Production;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CausesTest {
  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE box (id int PRIMARY KEY, code varchar(20) UNIQUE, size int);
          CREATE TABLE label (id int PRIMARY KEY, box int);
          CREATE TABLE seal (id int PRIMARY KEY, box int);
          CREATE TABLE queue WITH (autovacuum_enabled = false) AS
            SELECT i AS id, repeat('x', 500) AS body FROM generate_series(1, 20000) i;
          CREATE TABLE line (batch int, key int) WITH (autovacuum_enabled = false);
          INSERT INTO box SELECT i, 'code' || i, i % 1000 FROM generate_series(1, 20000) i;
          INSERT INTO label SELECT i, i % 50 FROM generate_series(1, 3000) i;
          INSERT INTO seal SELECT * FROM label;
          INSERT INTO line SELECT i % 5, i FROM generate_series(1, 5000) i;
          DELETE FROM queue WHERE id < 19990;
          """,
          "VACUUM ANALYZE", "INSERT INTO line SELECT 9, i FROM generate_series(1, 3000) i");

  private static final Scorer MODEL = ModelLoader.open(Production.model(URL), Device.CPU);

  @AfterAll
  static void close() {
    MODEL.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          SELECT * FROM box WHERE size = 7 | a scan of all of box, for want of an index on size (reading 20,000 rows of box to keep
          SELECT * FROM box WHERE id = 7.0 | a cast to numeric on box.id, which keeps its index from being used
          SELECT * FROM box WHERE lower(code) = 'secret' | the function lower on box.code, which keeps
          SELECT * FROM box WHERE code = 'secret' COLLATE ucs_basic | a COLLATE on box.code, which keeps
          SELECT * FROM box WHERE code LIKE '%secret' | LIKE on box.code
          SELECT * FROM box WHERE id = 7 OR id IN (SELECT box + 9 FROM seal) | an OR with a sub-query
          SELECT * FROM box ORDER BY id LIMIT 5 OFFSET 9000 | a deep OFFSET
          SELECT to_tsvector('english', code) FROM box | computing to_tsvector on box.code
          SELECT count(*) FROM label, seal | without a condition
          SELECT * FROM box b JOIN seal s ON s.box = b.size OR s.id = b.size | an OR in the join of
          SELECT * FROM label l JOIN seal s ON s.box > l.box | without an equality
          SELECT * FROM box b JOIN label l ON l.box = b.id JOIN seal s ON s.box = b.id | on the same key, whose rows multiply
          SELECT * FROM seal WHERE id NOT IN (SELECT size FROM box) | a NOT IN whose sub-query is too large to hash
          SELECT (SELECT count(*) FROM box WHERE size = s.id) FROM seal s | a sub-query that runs for each of 3,000 rows of seal, and a scan of all of box, for want of an index on size
          SELECT * FROM line a JOIN line b USING (key) WHERE a.batch = 9 AND b.batch = 9 | stale or coarse statistics of line
          SELECT * FROM queue | dead rows or the space that they left in queue
          """)
  void namesTheReasonWithoutValues(String sql, String reason) throws SQLException {
    assertThat(cause(MODEL, sql)).contains(reason).doesNotContain("secret", "~~");
  }

  @Test
  void namesOnlyTheNodeWhereNothingIsWrong() throws SQLException {
    assertThat(cause(MODEL, "SELECT * FROM box")).isEqualTo("reading 20,000 rows of box");
    assertThat(cause(MODEL, "SELECT * FROM box WHERE id = 7")).isEmpty();
  }

  @Test
  void asksForNoIndexWithoutKnowingThoseThatExist() throws SQLException {
    try (Scorer builtin = ModelLoader.builtin(Device.CPU)) {
      assertThat(cause(builtin, "SELECT * FROM box WHERE id = 7.0")).startsWith("reading ");
    }
  }

  private static String cause(Scorer scorer, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(URL);
        Statement statement = connection.createStatement()) {
      statement.execute("SET work_mem = '64kB'");
      try (ResultSet plan = statement.executeQuery("EXPLAIN (VERBOSE, FORMAT JSON) " + sql)) {
        plan.next();
        return scorer.score(PlanParser.parse(plan.getString(1))).cause();
      }
    }
  }
}
