package dev.plancast.training.migration;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.Resources;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The user's tables and indexes at one moment of a session. Immutable. */
record Relations(Map<Long, Relation> byOid) {
  private static final String QUERY = Resources.text(Relations.class, "relations.sql");

  /**
   * A table, a view or an index.
   *
   * @param table an index's table, or else its own oid
   * @param file 0 if it stores nothing
   * @param scans how often the session has lately started to read it
   * @param method an index's method, or empty
   * @param collated whether an index has a key that is sorted by a locale
   * @param computed whether an index has a key that is computed, or isn't passed by value
   * @param foreignKeys for each valid foreign key's oid, the query that finds rows that break it
   */
  record Relation(
      long oid,
      TableName name,
      long table,
      long file,
      long scans,
      String method,
      boolean collated,
      boolean computed,
      Map<String, String> foreignKeys) {
    boolean isIndex() {
      return table != oid;
    }
  }

  static Relations read(Connection connection) throws SQLException {
    Map<Long, Relation> all = new LinkedHashMap<>();
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(QUERY)) {
      while (row.next()) {
        Map<String, String> keys = new LinkedHashMap<>();
        texts(row, "foreign_keys")
            .forEach(key -> keys.put(key.split(" ", 2)[0], key.split(" ", 2)[1]));
        all.put(
            row.getLong("oid"),
            new Relation(
                row.getLong("oid"),
                new TableName(row.getString("nspname"), row.getString("relname")),
                row.getLong("owner"),
                row.getLong("relfilenode"),
                row.getLong("scans"),
                row.getString("method"),
                row.getBoolean("collated"),
                row.getBoolean("computed"),
                keys));
      }
    }
    return new Relations(all);
  }

  boolean hasFile(long file) {
    return byOid.values().stream().anyMatch(relation -> relation.file == file);
  }

  private static List<String> texts(ResultSet row, String column) throws SQLException {
    return List.of((String[]) row.getArray(column).getArray());
  }
}
