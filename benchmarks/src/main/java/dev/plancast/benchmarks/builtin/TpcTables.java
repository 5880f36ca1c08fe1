package dev.plancast.benchmarks.builtin;

import io.trino.tpcds.Results;
import io.trino.tpcds.Session;
import io.trino.tpcds.Table;
import io.trino.tpcds.column.Column;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;

/** Loads small TPC-H and TPC-DS tables from Trino's generators, without their keys. */
final class TpcTables {

  private static final double H_SCALE = 0.04;
  private static final double DS_SCALE = 0.05;

  /** Two of the three sales channels and their dimensions. */
  private static final List<Table> DS_TABLES =
      List.of(
          Table.STORE_SALES,
          Table.STORE_RETURNS,
          Table.WEB_SALES,
          Table.DATE_DIM,
          Table.TIME_DIM,
          Table.ITEM,
          Table.CUSTOMER,
          Table.CUSTOMER_ADDRESS,
          Table.HOUSEHOLD_DEMOGRAPHICS,
          Table.STORE,
          Table.PROMOTION);

  private TpcTables() {}

  static void loadH(Connection connection) throws SQLException, IOException {
    for (TpchTable<?> table : TpchTable.getTables()) {
      List<String> columns = new ArrayList<>();
      for (TpchColumn<?> column : table.getColumns()) {
        columns.add(column.getColumnName() + " " + type(column.getType().getBase().name()));
      }
      try (Writer rows = create(connection, table.getTableName(), columns)) {
        for (TpchEntity row : table.createGenerator(H_SCALE, 1, 1)) {
          String line = row.toLine();
          rows.append(line, 0, line.length() - 1).append('\n');
        }
      }
    }
  }

  static void loadDs(Connection connection) throws SQLException, IOException {
    for (Table table : DS_TABLES) {
      List<String> columns = new ArrayList<>();
      for (Column column : table.getColumns()) {
        columns.add(column.getName() + " " + type(column.getType().getBase().name()));
      }
      Session session = Session.getDefaultSession().withScale(DS_SCALE).withTable(table);
      try (Writer rows = create(connection, table.getName(), columns)) {
        for (List<List<String>> rowAndChildren : Results.constructResults(table, session)) {
          rows.write(
              rowAndChildren.get(0).stream()
                  .map(value -> Objects.toString(value, ""))
                  .collect(Collectors.joining("|", "", "\n")));
        }
      }
    }
  }

  private static String type(String generated) {
    return switch (generated) {
      case "IDENTIFIER" -> "bigint";
      case "DOUBLE", "DECIMAL" -> "numeric(12, 2)";
      case "CHAR" -> "text";
      default -> generated;
    };
  }

  /** Creates a table, and returns the way to write its rows with bars between their values. */
  private static Writer create(Connection connection, String table, List<String> columns)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE " + table + " (" + String.join(", ", columns) + ")");
    }
    String copy = "COPY " + table + " FROM STDIN (DELIMITER '|', NULL '')";
    return new OutputStreamWriter(
        new PGCopyOutputStream(connection.unwrap(PGConnection.class), copy),
        StandardCharsets.UTF_8);
  }
}
