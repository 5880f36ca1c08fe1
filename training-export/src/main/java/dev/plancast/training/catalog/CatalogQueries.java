package dev.plancast.training.catalog;

/** What is asked of the system catalogs. None of it waits for a lock on a user's table. */
public final class CatalogQueries {

  /**
   * The tables that the role can read, and through which table. A grant on a partitioned table
   * doesn't cover its partitions, so those may have to be read through their root.
   */
  private static final String READABLE =
      """
      WITH RECURSIVE readable AS NOT MATERIALIZED (
        SELECT c.oid, n.nspname, c.relname, c.relkind, c.reltuples, c.relpages,
               coalesce(pg_partition_root(c.oid), c.oid) AS root,
               via.oid AS via, vn.nspname AS via_schema, via.relname AS via_name
        FROM pg_class c
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_class via ON via.oid = CASE
          WHEN c.relispartition
            AND NOT (has_table_privilege(c.oid, 'SELECT') AND has_schema_privilege(n.oid, 'USAGE'))
            AND has_any_column_privilege(pg_partition_root(c.oid), 'SELECT')
          THEN pg_partition_root(c.oid) ELSE c.oid END
        JOIN pg_namespace vn ON vn.oid = via.relnamespace
        WHERE c.relkind IN ('r', 'p', 'm') AND c.relispopulated AND c.relpersistence <> 't'
          AND n.nspname NOT IN ('pg_catalog', 'information_schema')
          AND has_schema_privilege(vn.oid, 'USAGE')
          AND has_any_column_privilege(via.oid, 'SELECT'))
      """;

  static final String TABLES =
      READABLE
          + """
          SELECT oid, nspname, relname, relkind = 'p' AS partitioned,
                 greatest(reltuples, 0) AS rows, relpages * block AS bytes,
                 (SELECT toast.relpages * block FROM pg_class c, pg_class toast
                  WHERE c.oid = readable.oid AND toast.oid = c.reltoastrelid) AS toast_bytes,
                 (SELECT %s FROM pg_partitioned_table WHERE partrelid = readable.oid) AS partition_key
          FROM readable, CAST(current_setting('block_size') AS float8) AS block
          ORDER BY nspname, relname"""
              .formatted(names("partrelid", "partattrs::int2[]"));

  static final String WIDTHS =
      """
      SELECT c.oid, attname, max(avg_width) AS width
      FROM pg_stats JOIN pg_namespace n ON nspname = schemaname
      JOIN pg_class c ON relnamespace = n.oid AND relname = tablename
      GROUP BY c.oid, attname""";

  /** Every partition and heir with all that it descends from, readable or not. */
  static final String ANCESTORS =
      """
      WITH RECURSIVE descent(child, ancestor) AS (
        SELECT inhrelid, inhparent FROM pg_inherits
        UNION SELECT child, inhparent FROM descent JOIN pg_inherits ON inhrelid = ancestor)
      SELECT child, nspname, relname
      FROM descent JOIN pg_class c ON c.oid = ancestor JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relkind IN ('r', 'p')""";

  /** A domain counts as the type beneath it, which is the type that plans compare it as. */
  static final String COLUMNS =
      READABLE
          + """
          , typed AS (
            SELECT r.oid, attnum, attname, attcollation, atttypid AS type, atttypmod AS modifier
            FROM readable r JOIN pg_attribute ON attrelid = r.oid
            WHERE attnum > 0 AND NOT attisdropped AND CASE
              WHEN attnum > 0 AND NOT attisdropped
              THEN has_column_privilege(via, attname, 'SELECT') END
            UNION ALL
            SELECT typed.oid, attnum, attname, attcollation, typbasetype, typtypmod
            FROM typed JOIN pg_type t ON t.oid = type AND typtype = 'd')
          SELECT typed.oid, attname, format_type(type, modifier) AS type, CASE
              WHEN NOT collisdeterministic THEN 'OTHER'
              WHEN type = ANY ('{int2,int4,int8,numeric,float4,float8}'::regtype[]) THEN 'NUMBER'
              WHEN type = ANY ('{date,timestamp,timestamptz}'::regtype[]) THEN 'TIME'
              WHEN type = ANY ('{text,varchar,bpchar}'::regtype[]) OR typname = 'citext' THEN 'TEXT'
              WHEN type = 'bool'::regtype THEN 'BOOLEAN'
              WHEN type = ANY ('{uuid,time}'::regtype[]) OR typtype = 'e' THEN 'LABEL'
              ELSE 'OTHER' END AS kind
          FROM typed JOIN pg_type t ON t.oid = type AND typtype <> 'd'
          LEFT JOIN pg_collation c ON c.oid = attcollation
          ORDER BY typed.oid, attnum""";

  /** An expression among an index's columns has no name. */
  static final String INDEXES =
      """
      SELECT indrelid, relname,
             indisunique AND indimmediate AND indpred IS NULL AS is_unique, %s AS columns,
             ARRAY(SELECT option & 1 = 1 FROM unnest(indoption::int2[]) AS option) AS descending
      FROM pg_index JOIN pg_class c ON c.oid = indexrelid
      WHERE indisvalid ORDER BY relname"""
          .formatted(names("indrelid", "(indkey::int2[])[0:indnkeyatts - 1]"));

  /** The copies of a key that PostgreSQL makes for each partition are left out. */
  static final String FOREIGN_KEYS =
      """
      SELECT conrelid, confrelid, confdeltype, %s AS columns, %s AS referenced
      FROM pg_constraint WHERE contype = 'f' AND conparentid = 0 ORDER BY conname, oid"""
          .formatted(names("conrelid", "conkey"), names("confrelid", "confkey"));

  /** How one table can be read. Unlike the others, this waits for the table's lock. */
  public static final String SOURCE =
      READABLE
          + """
          SELECT oid, via_schema, via_name, via <> oid AS indirect,
                 CASE WHEN via <> oid THEN pg_get_partition_constraintdef(oid) END AS bounds,
                 pg_relation_size(oid) / current_setting('block_size')::int AS pages,
                 (SELECT relallvisible FROM pg_class c WHERE c.oid = readable.oid) AS visible_pages,
                 ARRAY(SELECT attname::text FROM pg_index
              JOIN pg_class i ON i.oid = indexrelid JOIN pg_am am ON am.oid = i.relam
              JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
              WHERE indrelid = readable.oid AND indisvalid AND amname IN ('btree', 'hash')
                AND (indpred IS NULL
                  OR pg_get_expr(indpred, indrelid) = '(' || quote_ident(attname) || ' IS NOT NULL)')
            ) AS indexed,
            has_table_privilege(via, 'SELECT') AS has_ctid,
                 row_security_active(oid) OR row_security_active(root) AS secured
          FROM readable WHERE nspname = ?::name AND relname = ?::name""";

  private CatalogQueries() {}

  private static String names(String table, String numbers) {
    return """
    ARRAY(SELECT attname::text FROM unnest(%s) WITH ORDINALITY AS k(number, place)
          LEFT JOIN pg_attribute ON attrelid = %s AND attnum = number ORDER BY place)"""
        .formatted(numbers, table);
  }
}
