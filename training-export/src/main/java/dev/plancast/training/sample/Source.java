package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.catalog.CatalogQueries;
import dev.plancast.training.database.ReadOnly;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/**
 * The way to read a bounded part of a table's own rows, or of its partitions. Immutable.
 *
 * @param parts the table, or each of its partitions that the catalog has
 */
record Source(List<Part> parts) {

  /**
   * One table or partition.
   *
   * @param relation what goes after FROM
   * @param bounds those of a partition that is read through its root, and otherwise true
   * @param visiblePages how many pages an index-only scan needn't visit
   * @param indexed the columns that lead a B-tree or hash index which holds all their values
   * @param secured whether row-level security hides rows from this role
   * @param hasCtid whether this role may read system columns, which a grant on columns leaves out
   */
  record Part(
      long oid,
      String relation,
      String bounds,
      long pages,
      long visiblePages,
      List<String> indexed,
      boolean secured,
      boolean hasCtid) {}

  static Source find(ReadOnly transaction, Table table) throws SQLException {
    List<Part> parts = new ArrayList<>();
    for (TableName name :
        table.partitions().isEmpty() ? List.of(table.name()) : table.partitions()) {
      int before = parts.size();
      transaction.query(
          CatalogQueries.SOURCE, row -> parts.add(read(row)), name.schema(), name.name());
      if (parts.size() == before) {
        throw new SQLException("it is gone, or this role can no longer read it");
      }
    }
    return new Source(List.copyOf(parts));
  }

  private static Part read(ResultSet row) throws SQLException {
    String via = new TableName(row.getString("via_schema"), row.getString("via_name")).quoted();
    return new Part(
        row.getLong("oid"),
        row.getBoolean("indirect") ? via : "ONLY " + via,
        Objects.requireNonNullElse(row.getString("bounds"), "true"),
        row.getLong("pages"),
        row.getLong("visible_pages"),
        List.of((String[]) row.getArray("indexed").getArray()),
        row.getBoolean("secured"),
        row.getBoolean("has_ctid"));
  }

  long oid() {
    return parts.get(0).oid();
  }

  boolean secured() {
    return parts.stream().anyMatch(Part::secured);
  }

  boolean hasCtid() {
    return parts.stream().allMatch(Part::hasCtid);
  }

  /**
   * Unlike the catalog, this doesn't count an index that is partial, or of another kind such as
   * BRIN.
   */
  boolean isIndexed(String column) {
    return parts.stream().allMatch(part -> part.indexed().contains(column));
  }

  long pages() {
    return parts.stream().mapToLong(Part::pages).sum();
  }

  /** Returns the share of the pages that an index-only scan needn't visit. */
  double visibleShare() {
    return parts.stream().mapToDouble(Part::visiblePages).sum() / Math.max(1, pages());
  }

  /** Returns the share of the table that this many pages are. */
  double share(long pageLimit) {
    return Math.min(1, (double) pageLimit / pages());
  }

  /** Returns a subquery over all rows that pass a condition, which calls the table by an alias. */
  String select(String list, String alias, String condition) {
    return select(list, alias, condition, 1, 0);
  }

  /** Returns such a subquery over a share of the pages, chosen at random. */
  String select(String list, String alias, String condition, double share, long seed) {
    StringJoiner union = new StringJoiner(" UNION ALL ", "(", ")");
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      // With one seed for all, each partition would give the pages of the same numbers.
      String sample =
          share < 1
              ? " TABLESAMPLE SYSTEM (" + 100 * share + ") REPEATABLE (" + (int) (seed + i) + ")"
              : "";
      union.add(
          "SELECT "
              + list
              + " FROM "
              + part.relation()
              + " AS "
              + alias
              + sample
              + " WHERE "
              + part.bounds()
              + " AND "
              + condition);
    }
    return union.toString();
  }
}
