package dev.plancast.benchmarks.learning;

import dev.plancast.internal.catalog.Quotes;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** A copy of a database, to be changed and then dropped. */
final class DatabaseCopy implements AutoCloseable {

  private static final int BIG_ROWS = 100_000;

  /** The same rows go in again, so a primary key becomes a plain index of the same name. */
  private static final String GROW =
      """
      DO $$
      DECLARE t regclass := current_setting('benchmark.grown'); i record; indexes text[] := '{}';
      BEGIN
        FOR i IN SELECT indexrelid::regclass AS name, indisprimary,
            pg_get_indexdef(indexrelid) AS definition FROM pg_index WHERE indrelid = t LOOP
          indexes := indexes || replace(i.definition, 'CREATE UNIQUE', 'CREATE');
          EXECUTE CASE WHEN i.indisprimary THEN format('ALTER TABLE %s DROP CONSTRAINT %s', t, i.name)
            ELSE format('DROP INDEX %s', i.name) END;
        END LOOP;
        SET LOCAL session_replication_role = replica;
        EXECUTE format('INSERT INTO %s SELECT * FROM %1$s', t);
        EXECUTE format('INSERT INTO %s SELECT * FROM %1$s', t);
        EXECUTE array_to_string(indexes || 'SELECT'::text, ';');
      END $$""";

  private final ModelledDatabase original;
  private final ModelledDatabase target;

  DatabaseCopy(ModelledDatabase original) throws SQLException {
    this.original = original;
    this.target = original.on(original.database() + "_grown_" + ProcessHandle.current().pid());
    administer("CREATE DATABASE %s TEMPLATE " + Quotes.name(original.database()));
  }

  ModelledDatabase target() {
    return target;
  }

  static List<String> biggestTables(Connection connection) throws SQLException {
    List<String> tables = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "SELECT relname FROM pg_class WHERE relkind = 'r' AND reltuples >= " + BIG_ROWS)) {
      while (rows.next()) {
        tables.add(rows.getString(1));
      }
    }
    return tables;
  }

  /** Grows the tables, and then does what autovacuum would. */
  static void growFourfold(Connection connection, List<String> tables) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String table : tables) {
        statement.execute("SET benchmark.grown = " + Quotes.name(table));
        statement.execute(GROW);
        statement.execute("VACUUM ANALYZE " + Quotes.name(table));
      }
    }
  }

  @Override
  public void close() throws SQLException {
    administer("DROP DATABASE %s WITH (FORCE)");
  }

  private void administer(String command) throws SQLException {
    try (Connection connection = original.on("postgres").plain();
        Statement statement = connection.createStatement()) {
      statement.execute(command.formatted(Quotes.name(target.database())));
    }
  }
}
