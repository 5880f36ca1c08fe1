package dev.plancast.benchmarks.builtin;

import dev.plancast.training.logfile.LogReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The databases that the built-in model learns from. Each has a script and a log of its name. */
enum Schema {
  TPCH,
  TPCDS,
  /** Skewed and correlated, with text and many indexes. */
  FORUM,
  /** Partitioned, and large enough for parallel plans. */
  LEDGER,
  /** Small, with composite keys and few indexes. */
  CAMPUS,
  /** Denormalized, so that the planner's rows are far too low. */
  CLINIC,
  /** One wide table without indexes, and no foreign keys. */
  PLANT,
  /** Documents, large values and a tree. */
  ARCHIVE,
  /** Six million rows, so that plans are parallel or compiled, and data outgrows the caches. */
  COURIER;

  /** Returns its time for labelling, as a multiple of the others'. Long queries give few labels. */
  int timeShare() {
    return this == COURIER ? 7 : 1;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  String database() {
    return "plancast_builtin_" + label();
  }

  void create(Connection connection) throws SQLException, IOException {
    if (this == TPCH) {
      TpcTables.loadH(connection);
    } else if (this == TPCDS) {
      TpcTables.loadDs(connection);
    }
    try (Statement statement = connection.createStatement()) {
      statement.execute(resource(".sql"));
      statement.execute("VACUUM ANALYZE");
    }
  }

  List<String> log() throws IOException {
    List<String> statements = new ArrayList<>();
    LogReader.read(
        label(), new StringReader(resource("-log.sql")), statements::add, System.err::println);
    return statements;
  }

  private String resource(String suffix) throws IOException {
    try (InputStream in = Schema.class.getResourceAsStream(label() + suffix)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
