package dev.plancast.training.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.internal.observe.record.Recorder;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.UserError;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code plancast.record} writes, as training reads it. */
class DriverRecordTest {

  private static final String URL =
      TestPostgres.newDatabase(
          "CREATE TABLE t (id int, body text, doc jsonb, status text, pin int, seen date)");

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void name() {
    file = folder.resolve("app.jsonl");
  }

  @Test
  void eachRecordedStatementGivesTheAnswerThatItsValuesGave() throws SQLException {
    List<String> answers = new ArrayList<>();
    try (Connection connection = connect(file)) {
      for (String text :
          List.of("it's", "'; DROP TABLE t; --", "a\\'b\\", "two\r\nlines", "? $1 :x /* é😀", "")) {
        answers.add(ask(connection, "SELECT ?", text));
      }
      answers.add(ask(connection, "SELECT 1-?", -5));
      answers.add(ask(connection, "SELECT ?::text", Long.MIN_VALUE));
      answers.add(ask(connection, "SELECT ? + 0", new BigDecimal("1.5E+3")));
      answers.add(ask(connection, "SELECT ?::float8", Double.NaN));
      answers.add(ask(connection, "SELECT NOT ? AND true", true));
      answers.add(ask(connection, "SELECT ?::int", (Object) null));
      answers.add(ask(connection, "SELECT ? + 1", LocalDate.of(2024, 2, 28)));
      answers.add(ask(connection, "SELECT ?::date", Date.valueOf("2024-02-29")));
      answers.add(ask(connection, "SELECT ?", LocalDateTime.of(2024, 1, 2, 3, 4)));
      answers.add(ask(connection, "SELECT ?", OffsetDateTime.parse("2024-01-02T03:04:05+05:30")));
      answers.add(
          ask(connection, "SELECT ?::timestamp", Timestamp.valueOf("2024-01-02 03:04:05.5")));
      answers.add(ask(connection, "SELECT ?", new UUID(1, 2)));
      answers.add(ask(connection, "SELECT ?", (Object) new byte[] {0, 39, 92}));
      answers.add(ask(connection, "SELECT 2 = ANY (?)", (Object) new int[] {1, 2}));
      answers.add(
          ask(connection, "SELECT ?::text[]", (Object) new String[] {"a\"',\\", null, "NULL"}));
      answers.add(
          ask(connection, "SELECT ?::int[]", connection.createArrayOf("int4", new Integer[] {7})));
      answers.add(ask(connection, "SELECT '{\"?\": 1}'::jsonb ?? ? -- what?", "?"));
    }

    assertThat(recorded()).map(sql -> TestPostgres.value(URL, sql)).isEqualTo(answers);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          INSERT INTO t (id, status) VALUES (7, 'open'), (8::numeric(6, 2), ?) # INSERT INTO t (id, status) VALUES ($1, $2), ($3::numeric(6, 2), $4)
          INSERT INTO t (id, body) SELECT 7, ? FROM t WHERE id = 3             # INSERT INTO t (id, body) SELECT $1, $2 FROM t WHERE id = 3
          UPDATE t SET status = ?, id = (SELECT 1 + id FROM t WHERE id = 2) WHERE id = 3 # UPDATE t SET status = $1, id = (SELECT 1 + id FROM t WHERE id = 2) WHERE id = 3
          SELECT 1 FROM t /* zq */ WHERE body = ? AND status IN ('open', 'on hold') # SELECT 1 FROM t WHERE body = $1 AND status IN ('open', 'on hold')
          SELECT 1 FROM t WHERE pin BETWEEN 1234 AND 1235 AND id > 5 AND ? = body # SELECT 1 FROM t WHERE pin BETWEEN $1 AND $2 AND id > 5 AND $3 = body
          SELECT 1 FROM t WHERE doc ->> 'city' = ? OR body LIKE '%zq%' OR body = $a$zq$a$ # SELECT 1 FROM t WHERE doc ->> 'city' = $1 OR body LIKE ('%' || $2) OR body = $3
          SELECT to_char(seen, 'YYYY-MM'), ? FROM t WHERE seen > '2024-01-31' AND seen < now() - interval '2 days' # SELECT to_char(seen, 'YYYY-MM'), $1 FROM t WHERE seen > '2024-01-31' AND seen < now() - interval '2 days'
          SELECT 1 FROM t WHERE to_tsvector('english', body) @@ to_tsquery(?) AND status = 'a@b.org' # SELECT 1 FROM t WHERE to_tsvector('english', body) @@ to_tsquery($1) AND status = $2
          """)
  void onlyValuesThatAreShownToBeSafeAreRecorded(String sql, String recorded) throws SQLException {
    try (Connection connection = connect(file, "");
        PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setString(1, "zq");
      connection.setAutoCommit(false);
      statement.execute();
    }
    assertThat(recorded()).containsExactly(recorded);
  }

  @Test
  void theOptionKeepsTheTextOfItsColumnsExceptWhereItIsStored() throws SQLException {
    try (Connection connection = connect(file, "status, body");
        Statement statement = connection.createStatement()) {
      statement.execute("UPDATE t SET body = 'new' WHERE body = 'old' AND doc = '[7]'");
    }
    assertThat(recorded())
        .containsExactly("UPDATE t SET body = $1 WHERE body = 'old' AND doc = $2");
  }

  @Test
  void aStringWhoseEndDependsOnASettingIsNotRecorded() throws SQLException {
    try (Connection connection = connect(file, "");
        Statement statement = connection.createStatement()) {
      statement.execute("SET standard_conforming_strings = off");
      statement.execute("SELECT 'a\\' zq \\'b'");
      statement.execute("SELECT 2");
    }
    assertThat(recorded()).containsExactly("SELECT 2");
  }

  @Test
  void onlyQueriesThatRanAreRecordedAndEachOnce() throws SQLException {
    try (Connection connection = connect(file);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE ROLE recorded PASSWORD 'secret'");
      statement.execute("SET work_mem = '8MB'");
      statement.execute("SELECT id FROM t; DELETE FROM t WHERE id = 2");
      statement.execute("SELECT id FROM t");
      assertThatThrownBy(() -> statement.execute("SELECT 1 / count(*) FROM t"))
          .hasMessageContaining("zero");
      try (PreparedStatement update =
          connection.prepareStatement("UPDATE t SET body = ? WHERE id = ?")) {
        update.setCharacterStream(1, new StringReader("read once"));
        update.setInt(2, 3);
        update.execute();
      }
    }

    assertThat(recorded())
        .containsExactly(
            "SELECT id FROM t",
            "DELETE FROM t WHERE id = 2",
            "UPDATE t SET body = $1 WHERE id = 3");
  }

  @Test
  void aRecordThatACrashCutShortIsReadUpToItsLastWholeLine() throws SQLException, IOException {
    try (Connection connection = connect(file)) {
      ask(connection, "SELECT ?", "first");
      ask(connection, "SELECT ?", "sécond");
    }
    assertThat(recorded()).hasSize(2);
    String whole = Files.readString(file);

    for (int cut = whole.lastIndexOf('{'); cut < whole.lastIndexOf('}'); cut++) {
      Files.writeString(file, whole.substring(0, cut));
      assertThat(recorded()).containsExactly("SELECT 'first'");
    }
  }

  @Test
  void aRecordOfALaterFormatIsRefused() throws IOException {
    Files.writeString(file, "{\"plancastRecord\":3}\n{\"query\":\"SELECT 1\"}\n");

    assertThatThrownBy(this::recorded)
        .isInstanceOf(UserError.class)
        .hasMessageContaining("later release");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "1.5", "\"one\"", "null", "[1]", "20240229"})
  void aDamagedVersionIsNotTakenForALaterOne(String version) throws IOException {
    Files.writeString(file, "{\"plancastRecord\":" + version + "}\n{\"query\":\"SELECT 1\"}\n");

    assertThatThrownBy(this::recorded)
        .hasMessageContaining("line 1: the recording's version is damaged");
  }

  @Test
  void aFileThatCannotBeWrittenFailsTheConnect() {
    assertThatThrownBy(() -> connect(folder.resolve("missing/app.jsonl")))
        .hasMessageContainingAll("plancast.record", "its folder doesn't exist");
    assertThatThrownBy(() -> connect(folder)).hasMessageContaining("isn't a plain file");
  }

  private List<String> recorded() {
    assertThat(Recorder.WORKER.await(Duration.ofMinutes(1))).isTrue();
    List<String> statements = new ArrayList<>();
    WorkloadFile.read(file, statements::add, notice -> {});
    return statements;
  }

  private static Connection connect(Path record) throws SQLException {
    return connect(record, "*");
  }

  private static Connection connect(Path record, String columns) throws SQLException {
    Properties options = new Properties();
    options.setProperty("plancast.record", record.toString());
    options.setProperty("plancast.recordText", columns);
    return DriverManager.getConnection(URL.replace("jdbc:", "jdbc:plancast:"), options);
  }

  private static String ask(Connection connection, String sql, Object value) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setObject(1, value);
      try (ResultSet rows = statement.executeQuery()) {
        rows.next();
        return rows.getString(1);
      }
    }
  }
}
