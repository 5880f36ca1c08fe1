package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.estimate.skip.NamedTable.Contents;
import dev.plancast.internal.estimate.skip.NamedTable.ReferringKey;
import dev.plancast.internal.estimate.skip.StoredTable.TableIndex;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Parameter;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads tables' indexes and statistics from the catalog. No query here locks a user's table. */
final class StatisticsQueries {
  /** Reading the statistics of more would delay the statement that waits for them. */
  private static final int MOST_PARTITIONS = 200;

  private static final String FIELD = "\u001f";
  private static final String ITEM = "\u001e";

  /** The oids of the table named {@code t.name}, and of its partitions or children. */
  private static final String FAMILY =
      """
      ARRAY(WITH RECURSIVE family (oid) AS (
        SELECT pg_catalog.to_regclass(t.name)::oid
        UNION ALL
        SELECT pg_catalog.unnest(
          ARRAY(SELECT inhrelid FROM pg_catalog.pg_inherits WHERE inhparent = family.oid))
        FROM family) TABLE family)""";

  /** Before 15, the server waits for its statistics collector whenever it is asked for a count. */
  private static final String HAS_SHARED_COUNTS =
      "pg_catalog.current_setting('server_version_num')::int >= 150000";

  /** Changes with DDL, with ANALYZE, and when the rows have grown by about half. */
  private static final String FINGERPRINT =
      """
      coalesce((
        SELECT pg_catalog.string_agg(pg_catalog.concat_ws(':', c.oid, c.xmin, c.reltuples,
          ARRAY(SELECT xmin FROM pg_catalog.pg_index WHERE indrelid = c.oid ORDER BY indexrelid),
          (SELECT count(*) FROM pg_catalog.pg_trigger WHERE tgrelid = c.oid),
          CASE WHEN {counts} THEN ARRAY[
            pg_catalog.pg_stat_get_analyze_count(c.oid),
            pg_catalog.pg_stat_get_autoanalyze_count(c.oid),
            floor(2.5 * ln(1000 + pg_catalog.pg_stat_get_live_tuples(c.oid)))] END),
          ',' ORDER BY c.oid)
        FROM pg_catalog.pg_class c WHERE c.oid = ANY ({family})), '')""";

  private static final String FINGERPRINTS =
      expand(
          """
          SELECT {fingerprint}
          FROM pg_catalog.unnest(?::text[]) WITH ORDINALITY t (name, position) ORDER BY position""");

  /** One fact a row, which starts with its kind and the oid of its table. */
  private static final String FACTS =
      expand(
          """
          WITH t (name) AS (SELECT ?::text),
          member AS (
            SELECT c.oid, c.relname, c.relnamespace, c.relkind, c.relhasrules, c.reltuples
            FROM pg_catalog.pg_class c WHERE c.oid = ANY ((SELECT {family} FROM t)::oid[])
            LIMIT {most} + 1),
          stored AS (SELECT * FROM member WHERE (SELECT count(*) FROM member) <= {most})
          SELECT pg_catalog.concat_ws(chr(31), 'fingerprint', 0, {fingerprint}) FROM t
          UNION ALL
          SELECT pg_catalog.concat_ws(chr(31), 'table', oid, relkind,
            relkind = 'm' OR relkind IN ('r', 'p') AND NOT relhasrules,
            greatest(0, reltuples,
              CASE WHEN {counts} THEN pg_catalog.pg_stat_get_live_tuples(oid) END),
            relname)
          FROM member
          UNION ALL
          SELECT pg_catalog.concat_ws(chr(31), 'index', indrelid, indisunique,
            (SELECT pg_catalog.concat_ws(chr(31), relname,
               (SELECT amname IN ('btree', 'hash') FROM pg_catalog.pg_am WHERE oid = relam))
             FROM pg_catalog.pg_class WHERE oid = indexrelid),
            pg_catalog.array_to_string(ARRAY(
              SELECT (SELECT attname FROM pg_catalog.pg_attribute
                      WHERE attrelid = indrelid AND attnum = key)
              FROM pg_catalog.unnest((indkey::int2[])[0:indnkeyatts - 1]) key), chr(30), ''),
            CASE WHEN indpred IS NULL THEN '' ELSE pg_catalog.array_to_string(ARRAY(
              SELECT attname FROM pg_catalog.pg_attribute WHERE attrelid = indrelid
                AND pg_catalog.strpos(indpred::text, ':varattno ' || attnum || ' ') > 0),
              chr(30)) END)
          FROM pg_catalog.pg_index
          WHERE indrelid = ANY (ARRAY(SELECT oid FROM stored)) AND indisvalid
          UNION ALL
          SELECT pg_catalog.concat_ws(chr(31), 'column', c.oid, attname,
            CASE WHEN attstattarget > 0 THEN attstattarget
              ELSE pg_catalog.current_setting('default_statistics_target')::int END,
            (SELECT pg_catalog.concat_ws(chr(31), null_frac, n_distinct,
               coalesce(pg_catalog.array_to_string(most_common_freqs, chr(30)), ''),
               coalesce(CASE WHEN (SELECT typcategory IN ('N', 'S', 'E') OR typname = 'uuid'
                                   FROM pg_catalog.pg_type WHERE oid = atttypid)
                 THEN pg_catalog.array_to_string(most_common_vals, chr(30)) END, ''))
             FROM pg_catalog.pg_stats s
             WHERE s.schemaname =
                 (SELECT nspname FROM pg_catalog.pg_namespace WHERE oid = c.relnamespace)
               AND s.tablename = c.relname AND s.attname = a.attname AND NOT s.inherited))
          FROM stored c, LATERAL (
            SELECT * FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND attnum = ANY (ARRAY(
              SELECT pg_catalog.unnest(indkey::int2[]) FROM pg_catalog.pg_index
              WHERE indrelid = c.oid)) OFFSET 0) a
          UNION ALL
          SELECT pg_catalog.concat_ws(chr(31), 'key', 0, conrelid::regclass, confdeltype,
            pg_catalog.array_to_string(ARRAY(
              SELECT (SELECT attname FROM pg_catalog.pg_attribute
                      WHERE attrelid = conrelid AND attnum = key)
              FROM pg_catalog.unnest(conkey) key), chr(30)),
            pg_catalog.array_to_string(ARRAY(
              SELECT (SELECT attname FROM pg_catalog.pg_attribute
                      WHERE attrelid = confrelid AND attnum = key)
              FROM pg_catalog.unnest(confkey) key), chr(30)))
          FROM pg_catalog.pg_constraint k
          WHERE k.oid = ANY (ARRAY(SELECT tgconstraint FROM pg_catalog.pg_trigger, t
                                   WHERE tgrelid = pg_catalog.to_regclass(t.name)))
            AND confrelid = (SELECT pg_catalog.to_regclass(name) FROM t)
            AND confrelid IS DISTINCT FROM
              (SELECT confrelid FROM pg_catalog.pg_constraint WHERE oid = k.conparentid)""");

  private StatisticsQueries() {}

  /** Looks up a name as a statement on this connection would. */
  static Contents read(String name, Probe probe, Deadline deadline) throws SQLException {
    try {
      return parse(probe.askCatalog(FACTS, List.of(Parameter.of(name)), deadline));
    } catch (NotEstimableException | IllegalArgumentException | IndexOutOfBoundsException e) {
      Log.DRIVER.log(Level.DEBUG, "The statistics of " + name + " couldn't be read", e);
      return Contents.UNREADABLE;
    }
  }

  /** Returns the names' fingerprints in order, or none if they can't be read. */
  static List<String> fingerprints(List<String> names, Probe probe, Deadline deadline)
      throws SQLException {
    try {
      return probe.askCatalog(
          FINGERPRINTS, List.of(Parameter.of(names.toArray(String[]::new))), deadline);
    } catch (NotEstimableException e) {
      return List.of();
    }
  }

  private static String expand(String sql) {
    return sql.replace("{fingerprint}", FINGERPRINT)
        .replace("{family}", FAMILY)
        .replace("{counts}", HAS_SHARED_COUNTS)
        .replace("{most}", Integer.toString(MOST_PARTITIONS));
  }

  private static Contents parse(List<String> rows) {
    Map<String, List<List<String>>> facts = new HashMap<>();
    for (String row : rows) {
      List<String> fields = List.of(row.split(FIELD, -1));
      String subject = fields.get(0).equals("table") ? "table" : fields.get(0) + fields.get(1);
      facts.computeIfAbsent(subject, key -> new ArrayList<>()).add(fields);
    }
    List<List<String>> tables = facts.getOrDefault("table", List.of());
    boolean opaque =
        tables.size() > MOST_PARTITIONS || tables.stream().anyMatch(table -> !flag(table.get(3)));
    return new Contents(
        opaque,
        tables.stream()
            .filter(table -> !opaque && !table.get(2).equals("p"))
            .map(table -> table(table, facts))
            .toList(),
        facts.getOrDefault("key0", List.of()).stream().map(StatisticsQueries::key).toList(),
        facts.getOrDefault("fingerprint0", List.of()).get(0).get(2));
  }

  private static StoredTable table(List<String> table, Map<String, List<List<String>>> facts) {
    String oid = table.get(1);
    double rows = Double.parseDouble(table.get(4));
    Map<String, ValueCounts> counts = new HashMap<>();
    for (List<String> column : facts.getOrDefault("column" + oid, List.of())) {
      boolean analyzed = column.size() > 4;
      if (analyzed) {
        counts.put(column.get(2), counts(rows, column));
      }
    }
    List<TableIndex> indexes =
        facts.getOrDefault("index" + oid, List.of()).stream()
            .map(StatisticsQueries::index)
            .toList();
    return new StoredTable(table.get(5), rows, indexes, Map.copyOf(counts));
  }

  private static TableIndex index(List<String> index) {
    return new TableIndex(
        index.get(3),
        flag(index.get(2)),
        flag(index.get(4)),
        List.of(index.get(5).split(ITEM, -1)),
        items(index.get(6)));
  }

  /** A value that holds one of the separators leaves the column without known values. */
  private static ValueCounts counts(double rows, List<String> column) {
    return ValueCounts.of(
        rows,
        Double.parseDouble(column.get(4)),
        Double.parseDouble(column.get(5)),
        Integer.parseInt(column.get(3)),
        items(column.get(6)).stream().mapToDouble(Double::parseDouble).toArray(),
        column.size() == 8 ? items(column.get(7)) : List.of());
  }

  private static ReferringKey key(List<String> key) {
    return new ReferringKey(key.get(2), key.get(3).charAt(0), items(key.get(4)), items(key.get(5)));
  }

  private static List<String> items(String field) {
    return field.isEmpty() ? List.of() : List.of(field.split(ITEM, -1));
  }

  private static boolean flag(String field) {
    return field.equals("t");
  }
}
