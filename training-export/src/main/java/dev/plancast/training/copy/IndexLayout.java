package dev.plancast.training.copy;

import static dev.plancast.training.copy.SparseFiles.PAGE_BYTES;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What decides the size of an index, by the statistics on the copy. Immutable.
 *
 * @param keyBytes the mean width of its columns together
 * @param keys its distinct keys, if its columns are unrelated
 * @param deduplicates whether a B-tree may store a repeated key once
 * @param predicate the condition of a partial index, or empty
 * @param expressions the SQL of each key column, or empty for a plain column
 */
record IndexLayout(
    String method,
    String operatorClass,
    double keyBytes,
    double keys,
    boolean deduplicates,
    String predicate,
    List<String> expressions) {
  /** An entry's header and its line pointer. */
  private static final int ENTRY_OVERHEAD = 12;

  private static final int ROW_POINTER_BYTES = 6;
  private static final int ALIGNMENT = 8;
  private static final double BTREE_FILL = 0.9;
  private static final double OTHER_FILL = 0.65;
  private static final int PAGES_PER_BRIN_RANGE = 128;

  /** A GIN index's bytes for each byte of its column. Text has a trigram for nearly each. */
  private static final double TRIGRAM_BYTES = 1.5;

  private static final double ARRAY_SHARE = 0.08;
  private static final double JSON_PATH_SHARE = 0.1;
  private static final double DOCUMENT_SHARE = 0.25;

  /** A column without statistics is as wide as the planner takes it to be, and has no repeats. */
  private static final String QUERY =
      """
      SELECT amname, (SELECT opcname FROM pg_opclass WHERE oid = indclass[0]),
        indnatts = indnkeyatts AS deduplicates,
        coalesce(pg_get_expr(indpred, indrelid), '') AS predicate,
        ARRAY(SELECT CASE WHEN indkey[k - 1] = 0 THEN pg_get_indexdef(indexrelid, k, false) ELSE '' END
              FROM generate_series(1, indnkeyatts) k) AS expressions, width, keys,
        ARRAY(SELECT DISTINCT attname::text FROM pg_depend
          JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
          WHERE classid = 'pg_class'::regclass AND objid = indexrelid AND refobjid = indrelid) AS inputs
      FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_am am ON am.oid = relam,
        greatest(1, ?::float8) AS rows, LATERAL (
          SELECT sum(coalesce(stawidth * (1 - stanullfrac), nullif(attlen, -1), 32)) AS width,
            exp(least(ln(rows), sum(ln(greatest(1, CASE
              WHEN stadistinct > 0 THEN stadistinct ELSE -coalesce(stadistinct, -1) * rows END))))) AS keys
          FROM pg_attribute LEFT JOIN pg_statistic ON NOT stainherit
            AND starelid = CASE indkey[attnum - 1] WHEN 0 THEN indexrelid ELSE indrelid END
            AND staattnum = CASE indkey[attnum - 1] WHEN 0 THEN attnum ELSE indkey[attnum - 1] END
          WHERE attrelid = indexrelid) columns
      WHERE indexrelid = ?::oid""";

  /**
   * Reads an index's layout.
   *
   * @param widths the bytes of its table's columns, with values that are stored out of line
   */
  static IndexLayout of(CopyQueries copy, long index, double tableRows, Map<String, Integer> widths)
      throws SQLException {
    return copy.list(
            QUERY,
            row ->
                new IndexLayout(
                    row.getString("amname"),
                    row.getString("opcname"),
                    keyBytes(row, widths),
                    row.getDouble("keys"),
                    row.getBoolean("deduplicates"),
                    row.getString("predicate"),
                    List.of((String[]) row.getArray("expressions").getArray())),
            tableRows,
            index)
        .get(0);
  }

  /** GIN takes its keys from whole values, which the statistics may show as a pointer. */
  private static double keyBytes(ResultSet row, Map<String, Integer> widths) throws SQLException {
    double inputs =
        Arrays.stream((String[]) row.getArray("inputs").getArray())
            .mapToDouble(column -> widths.getOrDefault(column, 0))
            .sum();
    return row.getString("amname").equals("gin") && inputs > 0 ? inputs : row.getDouble("width");
  }

  double entryBytes() {
    return ENTRY_OVERHEAD + ALIGNMENT * Math.ceil(keyBytes / ALIGNMENT);
  }

  /** Returns what one row adds to the lists of a GIN index, and to its keys. */
  private double ginBytes() {
    return keyBytes
        * switch (operatorClass) {
          case "gin_trgm_ops" -> TRIGRAM_BYTES;
          case "array_ops" -> ARRAY_SHARE;
          case "jsonb_path_ops" -> JSON_PATH_SHARE;
          default -> DOCUMENT_SHARE;
        };
  }

  /** Returns the pages of a newly built index on this many rows. */
  long pages(double rows, long tablePages) {
    double plain = rows * entryBytes();
    double deduplicated = Math.min(rows, keys) * entryBytes() + rows * ROW_POINTER_BYTES;
    double bytes =
        switch (method) {
          case "btree" -> (deduplicates ? Math.min(plain, deduplicated) : plain) / BTREE_FILL;
          case "gin" -> rows * ginBytes();
          case "brin" -> 2 * entryBytes() * tablePages / PAGES_PER_BRIN_RANGE;
          case "hash" -> rows * (ENTRY_OVERHEAD + ALIGNMENT) / OTHER_FILL;
          default -> plain / OTHER_FILL;
        };
    return 1 + (long) Math.ceil(bytes / PAGE_BYTES);
  }
}
