package dev.plancast.training.database;

import dev.plancast.internal.catalog.TableName;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The way to read a bounded part of one table's own rows. Immutable.
 *
 * @param relation what goes after FROM
 * @param condition what goes after WHERE: the bounds of a partition that is read through its root
 * @param secured whether row-level security hides rows from this role
 */
record Source(long oid, String relation, String condition, long pages, boolean secured) {

  static Source find(ReadOnly transaction, TableName table) throws SQLException {
    List<Source> found = new ArrayList<>();
    transaction.query(
        CatalogQueries.SOURCE, row -> found.add(read(row)), table.schema(), table.name());
    if (found.isEmpty()) {
      throw new SQLException("it is gone, or this role can no longer read it");
    }
    return found.get(0);
  }

  private static Source read(ResultSet row) throws SQLException {
    String via = new TableName(row.getString("via_schema"), row.getString("via_name")).quoted();
    boolean indirect = row.getBoolean("indirect");
    String bounds = Objects.requireNonNullElse(row.getString("bounds"), "true");
    return new Source(
        row.getLong("oid"),
        indirect ? via : "ONLY " + via,
        bounds,
        row.getLong("pages"),
        row.getBoolean("secured"));
  }

  /** Returns the share of the table that this many pages are. */
  double share(long pageLimit) {
    return Math.min(1, (double) pageLimit / pages);
  }

  /** Returns the FROM and WHERE clauses that read about this many pages, chosen at random. */
  String clauses(long pageLimit, long seed) {
    double share = share(pageLimit);
    String sample =
        share < 1
            ? " TABLESAMPLE SYSTEM (" + 100 * share + ") REPEATABLE (" + (int) seed + ")"
            : "";
    return " FROM " + relation + sample + " WHERE " + condition;
  }
}
