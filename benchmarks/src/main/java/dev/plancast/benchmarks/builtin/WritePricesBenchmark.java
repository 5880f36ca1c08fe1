package dev.plancast.benchmarks.builtin;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.data.ScratchServer;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * Measures what writing a row costs, on a server of its own, since training never writes. Each case
 * differs from its base in one thing, and the difference is that thing's price.
 */
@Command(name = "write-prices", mixinStandardHelpOptions = true)
public final class WritePricesBenchmark implements Callable<Integer> {
  private static final int TABLE_ROWS = 60_000;
  private static final int WRITTEN_ROWS = 3_000;

  /** Each pass runs every case on other rows, so that a slow spell of the host spares some. */
  private static final int PASSES = 9;

  /** Numbers in order and at random, a short text of about 32 trigrams, and a point. */
  private static final String ROWS =
      "SELECT i AS id, abs(hashint4(i)) % 1000 AS parent, hashint4(i) AS n, 0 AS plain,"
          + " md5(i::text) AS word, ARRAY[i % 10, i % 997, i % 9973] AS tags,"
          + " point(hashint4(i), hashint4(-i)) AS place FROM generate_series(1, "
          + 2 * TABLE_ROWS
          + ") i";

  private static final String SCHEMA =
      """
      CREATE EXTENSION pg_trgm;
      CREATE TABLE parent AS SELECT generate_series(0, 999) AS id;
      ALTER TABLE parent ADD PRIMARY KEY (id);
      CREATE FUNCTION nothing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
      CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN UPDATE parent SET id = id WHERE id = NEW.parent; RETURN NULL; END';
      CREATE TABLE source AS\s"""
          + ROWS
          + "; CREATE INDEX ON source (id)";

  // In a case's SQL, @t is its table, and @old and @new pick rows that the table has and lacks.
  private static final String READ = "SELECT * FROM @t WHERE @old";
  private static final String INSERT = "INSERT INTO @t SELECT * FROM source WHERE @new";
  private static final String AGAIN = "INSERT INTO @t SELECT * FROM source WHERE @old ON CONFLICT ";
  private static final String UPDATE = "UPDATE @t SET plain = 1 WHERE @old";
  private static final String DELETE = "DELETE FROM @t WHERE @old";
  private static final String KEY = "ALTER TABLE @t ADD PRIMARY KEY (id);";
  private static final String INDEX = KEY + "CREATE INDEX ON @t (n);";
  private static final String REFERS = "ALTER TABLE @t ADD FOREIGN KEY (parent) REFERENCES parent";
  private static final String TRIGGER =
      "CREATE TRIGGER t AFTER INSERT ON @t FOR EACH ROW EXECUTE FUNCTION ";
  private static final String CHILD =
      KEY + "CREATE TABLE @t_child (id int PRIMARY KEY REFERENCES @t ON DELETE CASCADE);";

  /**
   * One measured statement.
   *
   * @param base the name of the case that it adds to, or empty
   * @param fill the percentage of each page that the table's rows take
   */
  private record Case(String name, String base, int fill, String setup, String statement) {}

  private static final List<Case> CASES =
      List.of(
          new Case("Read a row by index", "", 100, KEY, READ),
          new Case("Lock a row", "Read a row by index", 100, KEY, READ + " FOR UPDATE"),
          new Case("Insert a row", "Read a row by index", 100, "", INSERT),
          inserting("B-tree entry, in order", KEY),
          inserting("B-tree entry, at random", "CREATE INDEX ON @t (n)"),
          inserting("B-tree entry of text", "CREATE INDEX ON @t (word)"),
          inserting("Hash entry", "CREATE INDEX ON @t USING hash (n)"),
          inserting("BRIN entry", "CREATE INDEX ON @t USING brin (id)"),
          inserting("GiST entry", "CREATE INDEX ON @t USING gist (place)"),
          inserting(
              "GIN entry, 3 keys", "CREATE INDEX ON @t USING gin (tags) WITH (fastupdate = off)"),
          inserting(
              "GIN entry, 32 trigrams",
              "CREATE INDEX ON @t USING gin (word gin_trgm_ops) WITH (fastupdate = off)"),
          inserting(
              "GIN entry, 32 trigrams, pending",
              "CREATE INDEX ON @t USING gin (word gin_trgm_ops)"),
          inserting("Foreign key check", REFERS),
          inserting("Empty trigger", TRIGGER + "nothing()"),
          inserting("Trigger that updates a row", TRIGGER + "touch()"),
          new Case("Conflict, do nothing", "Read a row by index", 100, KEY, AGAIN + "DO NOTHING"),
          new Case(
              "Conflict, update in place",
              "Read a row by index",
              45,
              KEY,
              AGAIN + "(id) DO UPDATE SET plain = 1"),
          new Case("Update in place", "Read a row by index", 45, INDEX, UPDATE),
          new Case("Update on full pages, two indexes", "Update in place", 100, INDEX, UPDATE),
          new Case(
              "Update of an indexed column, two indexes",
              "Update in place",
              45,
              INDEX,
              "UPDATE @t SET n = n / 2 WHERE @old"),
          new Case("Delete a row", "Read a row by index", 100, INDEX, DELETE),
          new Case("Search for a referring row", "Delete a row", 100, CHILD, DELETE),
          new Case(
              "Cascade to a row",
              "Search for a referring row",
              100,
              CHILD + "INSERT INTO @t_child SELECT id FROM @t",
              DELETE));

  private static Case inserting(String name, String setup) {
    return new Case(name, "Insert a row", 100, setup, INSERT);
  }

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new WritePricesBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException {
    double[][] micros = new double[CASES.size()][PASSES];
    Map<String, String> settings =
        Map.of(
            "shared_buffers", "512MB", "autovacuum", "off", "enable_seqscan", "off", "jit", "off");
    try (ScratchServer server = new ScratchServer(settings);
        Connection connection = DriverManager.getConnection(server.url("postgres"));
        Statement statement = connection.createStatement()) {
      statement.execute(SCHEMA);
      for (int i = 0; i < micros.length; i++) {
        String table =
            "CREATE TABLE @t WITH (fillfactor = %d) AS SELECT * FROM source WHERE id <= %d;"
                .formatted(CASES.get(i).fill(), TABLE_ROWS);
        statement.execute(filled(table + CASES.get(i).setup(), i, 0));
      }
      statement.execute("VACUUM ANALYZE");
      for (int pass = 0; pass < PASSES; pass++) {
        for (int i = 0; i < micros.length; i++) {
          String sql = filled(CASES.get(i).statement(), i, pass);
          micros[i][pass] = 1000 * millis(statement, sql) / WRITTEN_ROWS;
        }
      }
    }
    // The mean includes what a write does only now and then, such as emptying a pending list.
    header("Microseconds for each row", "Case", "Base", "Above its base, at best", "On average");
    List<String> names = CASES.stream().map(Case::name).toList();
    for (int i = 0; i < micros.length; i++) {
      String base = CASES.get(i).base();
      DoubleSummaryStatistics own = Arrays.stream(micros[i]).summaryStatistics();
      DoubleSummaryStatistics below =
          Arrays.stream(base.isEmpty() ? new double[1] : micros[names.indexOf(base)])
              .summaryStatistics();
      row(
          names.get(i),
          base,
          number(own.getMin() - below.getMin()),
          number(own.getAverage() - below.getAverage()));
    }
    return 0;
  }

  private static String filled(String sql, int table, int pass) {
    return sql.replace("@t", "t" + table)
        .replace("@old", range(pass * WRITTEN_ROWS))
        .replace("@new", range(TABLE_ROWS + pass * WRITTEN_ROWS));
  }

  private static String range(int after) {
    return "id > " + after + " AND id <= " + (after + WRITTEN_ROWS);
  }

  private static double millis(Statement statement, String sql) throws SQLException {
    try (ResultSet plan =
        statement.executeQuery("EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) " + sql)) {
      plan.next();
      return PlanParser.parse(plan.getString(1)).executionMillis().orElseThrow();
    }
  }
}
