package dev.plancast.benchmarks.inference;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.sample.Sampler;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;

/** How much more an input costs when it is ten times larger. */
final class InputScaling {

  private InputScaling() {}

  /** Parses and scores a union of 20 copies of a query, and one of 200. */
  static double plan(Scorer scorer, String url, String sql) throws Exception {
    try (Connection connection = DriverManager.getConnection(url)) {
      String small = Plans.explain(connection, union(sql, 20));
      String large = Plans.explain(connection, union(sql, 200));
      return Stopwatch.ratio(
          31,
          () -> scorer.score(PlanParser.parse(large)),
          () -> scorer.score(PlanParser.parse(small)));
    }
  }

  /** Samples two scratch databases, each of so many tables of so many rows. */
  static double sampling(UnaryOperator<String> urls, int[] small, int[] large) throws Exception {
    try (Connection server = DriverManager.getConnection(urls.apply("postgres"));
        Statement admin = server.createStatement()) {
      admin.execute("CREATE DATABASE plancast_growth_small");
      admin.execute("CREATE DATABASE plancast_growth_large");
      try {
        return Stopwatch.coldRatio(
            3,
            filled(urls.apply("plancast_growth_large"), large[0], large[1]),
            filled(urls.apply("plancast_growth_small"), small[0], small[1]));
      } finally {
        admin.execute("DROP DATABASE plancast_growth_small");
        admin.execute("DROP DATABASE plancast_growth_large");
      }
    }
  }

  private static String union(String sql, int copies) {
    return String.join(" UNION ALL ", Collections.nCopies(copies, "(" + sql + ")"));
  }

  /** Fills a database, and returns the work of sampling it. */
  private static Callable<Object> filled(String url, int tables, int rows) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (int table = 0; table < tables; table++) {
        statement.execute(
            "CREATE TABLE t"
                + table
                + " AS SELECT i AS id, i % 100 AS kind, 'n' || i % 997 AS name FROM generate_series(1, "
                + rows
                + ") i");
      }
      statement.execute("ANALYZE");
    }
    return () -> {
      try (Connection connection = DriverManager.getConnection(url)) {
        Catalog catalog = CatalogReader.read(connection, Selection.ALL);
        return Sampler.sample(
            connection,
            catalog,
            new Usage(catalog.foreignKeys(), Map.of()),
            1,
            Duration.ofHours(1),
            1,
            notice -> {});
      }
    };
  }
}
