package dev.plancast.internal.observe.learn;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Parameter;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Asks the system catalogs how some tables are now. It reads no table and waits for no lock. */
final class TableStateQuery {

  private static final String LOCK_NOT_AVAILABLE = "55P03";

  /**
   * For each table: its schema, name and rows, each column's name and type, an empty row, each
   * index, and another empty row.
   *
   * <p>The count of live rows is ahead of ANALYZE, but can count a load twice, so the size of the
   * file must agree with it. A type is left empty where its name depends on the search path.
   */
  private static final String QUERY =
      """
      SET LOCAL lock_timeout = 1;
      SELECT pg_catalog.unnest(
        ARRAY[n.nspname::text, c.relname::text, coalesce(CASE
          WHEN c.reltuples <= 0 THEN
            CASE WHEN pg_catalog.pg_relation_size(c.oid) = 0 THEN 0 ELSE nullif(live, 0) END
          WHEN live > 1.5 * c.reltuples AND c.relpages > 0 THEN greatest(c.reltuples, least(live,
            c.reltuples / c.relpages * pg_catalog.pg_relation_size(c.oid)
              / pg_catalog.current_setting('block_size')::int))
          ELSE c.reltuples END, -1)::bigint::text]
        || ARRAY(
          SELECT pg_catalog.unnest(ARRAY[a.attname::text, CASE
            WHEN a.atttypid < 10000 THEN pg_catalog.format_type(a.atttypid, a.atttypmod)
            ELSE '' END])
          FROM pg_catalog.pg_attribute a
          WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped) || ''::text
        || ARRAY(
          SELECT (SELECT relname::text FROM pg_catalog.pg_class WHERE oid = i.indexrelid)
          FROM pg_catalog.pg_index i WHERE i.indrelid = c.oid AND i.indisvalid) || ''::text)
      FROM pg_catalog.pg_class c
      JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      CROSS JOIN pg_catalog.pg_stat_get_live_tuples(c.oid) live
      WHERE c.relname = ANY (?::name[]) AND c.relkind IN ('r', 'm') AND c.relpersistence <> 't'
        AND n.nspname NOT IN ('pg_catalog', 'information_schema')
        AND (n.nspname || '.' || c.relname = ANY (?::text[])
          OR ('.' || c.relname = ANY (?::text[]) AND pg_catalog.pg_table_is_visible(c.oid)))""";

  private TableStateQuery() {}

  /**
   * Returns the answer for {@link #read}, which is empty if there is none to be had just now. A
   * name without a schema is looked up in the search path.
   */
  static List<String> ask(List<TableName> tables, Probe probe, Deadline deadline)
      throws SQLException {
    Parameter bare = Parameter.of(tables.stream().map(TableName::name).toArray(String[]::new));
    Parameter full = Parameter.of(tables.stream().map(TableName::toString).toArray(String[]::new));
    try {
      return probe.askCatalog(QUERY, List.of(bare, full, full), deadline);
    } catch (NotEstimableException e) {
      Log.fault("The catalog can't be read, so changed tables will go unnoticed", e);
    } catch (SQLException e) {
      if (!LOCK_NOT_AVAILABLE.equals(e.getSQLState())) {
        throw e;
      }
      Log.DRIVER.log(Level.DEBUG, "A table is locked, so the check for drift is put off");
    }
    return List.of();
  }

  static List<TableState> read(List<String> answer) {
    List<TableState> tables = new ArrayList<>();
    for (Iterator<String> cells = answer.iterator(); cells.hasNext(); ) {
      TableName name = new TableName(cells.next(), cells.next());
      double rows = Double.parseDouble(cells.next());
      Map<String, String> columns = new LinkedHashMap<>();
      for (String column = cells.next(); !column.isEmpty(); column = cells.next()) {
        columns.put(column, cells.next());
      }
      Set<String> indexes = new LinkedHashSet<>();
      for (String index = cells.next(); !index.isEmpty(); index = cells.next()) {
        indexes.add(index);
      }
      tables.add(new TableState(name, rows < 0 ? Double.NaN : rows, columns, indexes));
    }
    return tables;
  }
}
