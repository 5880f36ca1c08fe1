package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SizeTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String STRICT = "plancast.onFailure=reject";

  @Test
  void mostParametersThatPgjdbcTakesAreOrdinary() throws SQLException {
    String sql = "SELECT count(*) FROM item WHERE id IN (?" + ", ?".repeat(65_534) + ")";
    try (EstimatingConnection db = DB.connect(STRICT);
        PreparedStatement statement = db.prepareStatement(sql)) {
      db.setAutoCommit(false);
      execute(db, TestDatabase.LOOKUP);
      for (int i = 1; i <= 65_535; i++) {
        statement.setInt(i, i);
      }
      statement.execute();

      assertThat(db.lastEstimate().orElseThrow().rowsProcessed()).isGreaterThan(500);
    }
  }

  @Test
  void hugeListsNeedNoMoreHeapThanLongOnes() throws Exception {
    DB.run(
        """
        CREATE TABLE spread (id bigint, k int) PARTITION BY HASH (k);
        DO 'BEGIN FOR i IN 0..11 LOOP
          EXECUTE format(''CREATE TABLE spread%s PARTITION OF spread FOR VALUES WITH (MODULUS 12, REMAINDER %1$s)'', i);
        END LOOP; END'""");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                java,
                "-Xmx128m",
                "-cp",
                System.getProperty("java.class.path"),
                HugeLists.class.getName(),
                DB.url("plancast.rejectMillis=1e9"))
            .redirectErrorStream(true)
            .start();

    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(child.waitFor()).as(output).isZero();
    assertThat(output.lines().filter(line -> line.startsWith("count")))
        .containsExactly("count 2000", "count 2000", "count 2000", "count 0", "count 2000");
  }

  @Test
  void startOfAHugeListStandsForAllOfIt() throws SQLException {
    String rows =
        IntStream.range(0, 200_000).mapToObj(i -> "('" + i + "')").collect(Collectors.joining(","));
    try (EstimatingConnection db = DB.connect(STRICT)) {
      assertThat(db.estimate("INSERT INTO note (body) VALUES " + rows + " RETURNING id").rows())
          .isCloseTo(200_000, within(1.0));
      assertThat(db.estimate("SELECT * FROM unnest(?)", (Object) new long[300_000]).plannerRows())
          .isCloseTo(300_000, within(1.0));
    }
  }

  /** Sends 600,000 values in each way. */
  static final class HugeLists {
    private HugeLists() {}

    public static void main(String[] arguments) throws SQLException {
      long[] ids = LongStream.range(0, 600_000).toArray();
      try (Connection db = DriverManager.getConnection(arguments[0])) {
        count(db, "item WHERE id = ANY (?)", ids);
        count(
            db,
            "item WHERE id = ANY (?)",
            db.createArrayOf("int8", LongStream.of(ids).boxed().toArray(Long[]::new)));
        count(
            db,
            "item WHERE id = ANY (?)",
            db.createArrayOf("int8", LongStream.of(ids).boxed().toArray()));
        count(db, "spread WHERE id = ANY (?)", ids);
        StringJoiner list = new StringJoiner(", ", "item WHERE id IN (", ")");
        LongStream.of(ids).forEach(id -> list.add(Long.toString(id)));
        count(db, list.toString(), null);
      }
    }

    private static void count(Connection db, String from, Object values) throws SQLException {
      try (PreparedStatement statement = db.prepareStatement("SELECT count(*) FROM " + from)) {
        if (values != null) {
          statement.setObject(1, values);
        }
        ResultSet rows = statement.executeQuery();
        rows.next();
        db.unwrap(EstimatingConnection.class).lastEstimate().orElseThrow();
        System.out.println("count " + rows.getLong(1));
      }
    }
  }

  @Test
  void thousandPartitionsAreOrdinary() throws SQLException {
    DB.run(
        """
        CREATE TABLE wide (id int) PARTITION BY LIST (id);
        DO 'BEGIN FOR i IN 1..1000 LOOP
          EXECUTE format(''CREATE TABLE wide%s PARTITION OF wide FOR VALUES IN (%s)'', i, i);
        END LOOP; END'""");
    try (EstimatingConnection db = DB.connect(STRICT + "&options=-c jit%3Doff")) {
      execute(db, "SELECT * FROM wide");

      assertThat(db.lastEstimate().orElseThrow().nodes()).hasSize(1001);
    }
  }

  @Test
  void planPastTheLimitOfDepthIsLeftToOnFailure() throws SQLException {
    String deep = "SELECT * FROM (".repeat(1_001) + "SELECT 1" + " LIMIT 1) t".repeat(1_001);
    try (EstimatingConnection lenient = DB.connect("");
        Connection strict = DB.connect(STRICT)) {
      assertThat(TestDatabase.value(lenient, deep)).isEqualTo("1");
      assertThat(lenient.lastEstimate()).isEmpty();
      assertThat((Throwable) refusal(strict, deep)).hasMessageContaining("the limits of size");
    }
  }

  @Test
  void statementPastTheLimitIsLeftToOnFailure() throws SQLException {
    String huge = "SELECT 1 --" + "x".repeat(8_000_000);
    try (EstimatingConnection lenient = DB.connect("");
        Connection strict = DB.connect(STRICT)) {
      assertThat(TestDatabase.value(lenient, huge)).isEqualTo("1");
      assertThat(lenient.lastEstimate()).isEmpty();
      assertThat((Throwable) refusal(strict, huge))
          .hasMessageContaining("longer than 8000000 characters");
    }
  }
}
