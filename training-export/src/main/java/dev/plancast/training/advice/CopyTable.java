package dev.plancast.training.advice;

import dev.plancast.internal.catalog.TableName;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A table of the planning copy that can be indexed. Immutable.
 *
 * @param sql its name with its schema, quoted only where it must be
 * @param partitions the same of each leaf, if it is partitioned
 * @param columns by their names as SQL
 */
record CopyTable(
    TableName name,
    String sql,
    boolean partitioned,
    List<String> partitions,
    double rows,
    Map<String, Column> columns) {
  /** A column, with the planner's figures. Without those, each row has a value of its own. */
  record Column(String type, int width, double distinct) {}

  private static final String QUERY =
      """
      SELECT n.nspname, c.relname, rn.nspname AS root_schema, r.relname AS root_name,
        format('%I.%I', rn.nspname, r.relname) AS sql, r.relkind = 'p' AS partitioned, partitions, rows,
        quote_ident(attname) AS name, atttypid::regtype::text AS type, coalesce(width, 32) AS width,
        CASE WHEN n_distinct > 0 THEN n_distinct ELSE -coalesce(n_distinct, -1) * rows END AS distincts
      FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
      JOIN pg_class r ON r.oid = coalesce(pg_partition_root(c.oid), c.oid)
      JOIN pg_namespace rn ON rn.oid = r.relnamespace
      CROSS JOIN LATERAL (
        SELECT coalesce(array_agg(format('%s.%I', relnamespace::regnamespace, relname) ORDER BY oid)
            FILTER (WHERE oid <> r.oid), '{}') AS partitions,
          coalesce(sum(greatest(0, reltuples)), 0) AS rows
        FROM pg_class WHERE relkind IN ('r', 'm')
          AND oid = ANY (r.oid || ARRAY(SELECT relid::oid FROM pg_partition_tree(r.oid)))) leaves
      LEFT JOIN pg_attribute ON attrelid = c.oid AND c.oid = r.oid AND attnum > 0 AND NOT attisdropped
      LEFT JOIN LATERAL (SELECT stawidth, stadistinct FROM pg_statistic
        WHERE starelid = attrelid AND staattnum = attnum LIMIT 1) figures (width, n_distinct) ON true
      WHERE c.oid >= 16384 AND c.relkind IN ('r', 'p', 'm')
      ORDER BY c.oid <> r.oid, c.oid""";

  /** Returns each table by its name, and a partitioned one by its partitions' names too. */
  static Map<TableName, CopyTable> readAll(Connection copy) throws SQLException {
    Map<TableName, CopyTable> tables = new HashMap<>();
    try (Statement statement = copy.createStatement();
        ResultSet row = statement.executeQuery(QUERY)) {
      while (row.next()) {
        TableName root = new TableName(row.getString("root_schema"), row.getString("root_name"));
        CopyTable table = tables.get(root);
        if (table == null) {
          table =
              new CopyTable(
                  root,
                  row.getString("sql"),
                  row.getBoolean("partitioned"),
                  List.of((String[]) row.getArray("partitions").getArray()),
                  row.getDouble("rows"),
                  new HashMap<>());
        }
        tables.put(new TableName(row.getString("nspname"), row.getString("relname")), table);
        if (row.getString("name") != null) {
          table.columns.put(
              row.getString("name"),
              new Column(row.getString("type"), row.getInt("width"), row.getDouble("distincts")));
        }
      }
    }
    return tables;
  }

  /** Returns how many values a key has. An expression is taken to have one for each row. */
  double distinct(String key) {
    Column column = columns.get(key);
    return column == null ? rows : column.distinct;
  }
}
