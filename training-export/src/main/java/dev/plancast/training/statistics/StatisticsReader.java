package dev.plancast.training.statistics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.Resources;
import dev.plancast.training.database.ReadOnly;
import dev.plancast.training.statistics.PlannerStatistics.Extended;
import dev.plancast.training.statistics.PlannerStatistics.OfServer;
import dev.plancast.training.statistics.PlannerStatistics.OfTable;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads the planner's statistics from views that any role may read, also on a standby. */
public final class StatisticsReader {
  /** Tells the index {@code i} from others of its table, whatever it and the table are called. */
  public static final String INDEX_DEFINITION =
      "md5(indisunique || substring(pg_get_indexdef(i.oid) FROM ' USING .*'))";

  private static final String COLUMN = Resources.text(StatisticsReader.class, "column.sql");

  private static final String EXPRESSIONS =
      """
      SELECT %s FROM (
        SELECT x.*, array_position(expressions, expr)::text AS attname, inh AS inherited_
        FROM pg_stats_ext_exprs x
        WHERE x.statistics_schemaname = e.statistics_schemaname AND null_frac IS NOT NULL
          AND x.statistics_name = e.statistics_name
          AND coalesce((to_jsonb(x) ->> 'inherited')::boolean, false) = inh) s"""
          .formatted(COLUMN.replace("'inherited', inherited", "'inherited', inherited_"));

  private StatisticsReader() {}

  /**
   * Returns a snapshot with the statistics of its tables.
   *
   * @param stored the samples without their private text, which say what values may be kept
   */
  public static Snapshot addTo(Snapshot stored, Connection connection, Consumer<String> notices)
      throws SQLException {
    List<TableName> names = stored.catalog().tables().stream().map(Table::name).toList();
    StoredStatistics privacy = new StoredStatistics(stored);
    List<OfServer> server = new ArrayList<>();
    List<OfTable> tables = new ArrayList<>();
    List<String> notOwned = new ArrayList<>();
    try (ReadOnly transaction = new ReadOnly(connection)) {
      transaction.query(
          sql("tables.sql").formatted(COLUMN, INDEX_DEFINITION),
          row -> {
            OfTable table = parse(OfTable.class, row.getString("figures"));
            List<Extended> extended = new ArrayList<>();
            if (row.getInt("extended") > 0 && row.getBoolean("owned")) {
              transaction.query(
                  extendedSql(connection),
                  each -> extended.add(extended(each, table.table(), privacy)),
                  table.schema(),
                  table.name());
            } else if (row.getInt("extended") > 0) {
              notOwned.add(table.table().toString());
            }
            OfTable seen =
                row.getBoolean("visible")
                    ? table
                    : SampledStatistics.ofPartition(stored, table, row.getString("bounds"));
            Map<String, String> expressions = new HashMap<>();
            for (String[] pair : (String[][]) row.getArray("expressions").getArray()) {
              expressions.put(pair[0], pair[1]);
            }
            tables.add(privacy.table(seen, expressions, extended));
          },
          Quotes.array(names.stream().map(TableName::schema).toList()),
          Quotes.array(names.stream().map(TableName::name).toList()));
      transaction.query(
          sql("server.sql"), row -> server.add(parse(OfServer.class, row.getString(1))));
    }
    if (!notOwned.isEmpty()) {
      notices.accept(
          "Only a table's owner can read its extended statistics, so --schema will plan without those of "
              + String.join(", ", notOwned)
              + ".");
    }
    return stored.withPlannerStatistics(
        PlannerStatistics.json(new PlannerStatistics(server.get(0), tables)).getBytes(UTF_8));
  }

  private static String extendedSql(Connection connection) throws SQLException {
    boolean hasExpressions = connection.getMetaData().getDatabaseMajorVersion() >= 14;
    return sql("extended.sql").formatted(hasExpressions ? EXPRESSIONS : "SELECT 1 WHERE false");
  }

  private static Extended extended(ResultSet row, TableName table, StoredStatistics privacy)
      throws SQLException {
    return privacy.extended(
        table,
        parse(Extended.class, row.getString("figures")),
        List.of((String[]) row.getArray("expressions").getArray()));
  }

  private static String sql(String name) {
    return Resources.text(StatisticsReader.class, name);
  }

  private static <T> T parse(Class<T> type, String json) throws SQLException {
    try {
      return JSON.std.beanFrom(type, json);
    } catch (IOException e) {
      // The parser's message would quote the values.
      throw new SQLException("the planner's statistics have an unknown form", e);
    }
  }
}
