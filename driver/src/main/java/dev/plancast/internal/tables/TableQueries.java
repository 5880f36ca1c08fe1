package dev.plancast.internal.tables;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.plan.WriteTarget;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.tables.StoredTable.TableIndex;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads tables from the system catalogs. No query here reads a user's rows or waits for a lock. */
final class TableQueries {
  /** Reading the statistics of more would delay the statement that waits for them. */
  private static final int MOST_PARTITIONS = 200;

  /**
   * Taken for a table that was never analyzed. A page holds twice as many of the narrowest rows.
   */
  private static final int ROWS_PER_PAGE = 100;

  private static final String FIELD = "\u001f";
  private static final String ITEM = "\u001e";

  /** The oids of the table {@code t.root}, and of its partitions or children. */
  private static final String FAMILY =
      """
      ARRAY(WITH RECURSIVE family (oid) AS (
        SELECT t.root
        UNION ALL
        SELECT pg_catalog.unnest(
          ARRAY(SELECT inhrelid FROM pg_catalog.pg_inherits WHERE inhparent = family.oid))
        FROM family) TABLE family LIMIT {most} + 1)""";

  /**
   * Before 15, the server waits for its statistics collector whenever it is asked for a count. A
   * standby's counts stand still.
   */
  private static final String HAS_COUNTS =
      "(pg_catalog.current_setting('server_version_num')::int >= 150000 AND NOT pg_catalog.pg_is_in_recovery())";

  /** A file's length shows growth on any server. Asking for it takes the table's weakest lock. */
  private static final String PAGES =
      "coalesce(pg_catalog.pg_relation_size(c.oid), 0) / pg_catalog.current_setting('block_size')::int";

  /** The two fields of a {@link TableVersion}. */
  private static final String VERSION =
      """
      (SELECT pg_catalog.concat(pg_catalog.hashtextextended(pg_catalog.string_agg(
          pg_catalog.concat_ws(':', c.oid, c.xmin, c.reltuples,
            ARRAY(SELECT xmin FROM pg_catalog.pg_index WHERE indrelid = c.oid ORDER BY indexrelid),
            (SELECT sum(xmin::text::bigint) FROM (
              SELECT xmin FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND attnum > 0
              UNION ALL SELECT xmin FROM pg_catalog.pg_trigger WHERE tgrelid = c.oid
              UNION ALL SELECT xmin FROM pg_catalog.pg_policy WHERE polrelid = c.oid
              UNION ALL SELECT xmin FROM pg_catalog.pg_rewrite WHERE ev_class = c.oid) parts),
            CASE WHEN {counts} THEN pg_catalog.pg_stat_get_analyze_count(c.oid)
              + pg_catalog.pg_stat_get_autoanalyze_count(c.oid) END),
          ',' ORDER BY c.oid), 0),
        chr(31), pg_catalog.string_agg(({pages})::text, chr(30) ORDER BY c.oid))
      FROM pg_catalog.pg_class c WHERE c.oid = ANY ({family}))""";

  /**
   * Takes names for this session to look up, and where one is empty, the oid that another found.
   */
  private static final String VERSIONS =
      """
      SELECT {version} FROM (
        SELECT position, CASE name WHEN '' THEN id::oid ELSE pg_catalog.to_regclass(name)::oid END AS root
        FROM ROWS FROM (pg_catalog.unnest(?::text[]), pg_catalog.unnest(?::bigint[]))
          WITH ORDINALITY u (name, id, position) OFFSET 0) t
      ORDER BY position""";

  /**
   * One fact a row, which starts with the position of its name, its kind and the oid of its table.
   */
  private static final String FACTS =
      """
      SELECT pg_catalog.concat_ws(chr(31), position, fact)
      FROM (SELECT position, pg_catalog.to_regclass(name)::oid AS root
            FROM pg_catalog.unnest(?::text[]) WITH ORDINALITY u (name, position) OFFSET 0) t,
      LATERAL (
        WITH member AS (
          SELECT c.oid, relname, relkind, relhasrules, reltuples, relpages, reloptions,
            (SELECT nspname FROM pg_catalog.pg_namespace WHERE oid = relnamespace)
          FROM pg_catalog.pg_class c WHERE c.oid = ANY ({family})),
        stored AS (SELECT * FROM member WHERE (SELECT count(*) FROM member) <= {most})
        SELECT pg_catalog.concat_ws(chr(31), 'name', 0, coalesce(t.root, 0),
          coalesce(pg_catalog.row_security_active(t.root), false), {version})
        UNION ALL
        SELECT pg_catalog.concat_ws(chr(31), 'view', 0,
          pg_catalog.cardinality(pg_catalog.string_to_array(ev_action::text, '{SETOPERATIONSTMT')) - 1)
        FROM pg_catalog.pg_rewrite
        WHERE ev_class = t.root AND EXISTS (SELECT FROM member WHERE relkind = 'v' AND oid >= 16384)
        UNION ALL
        SELECT pg_catalog.concat_ws(chr(31), 'room', 0, true) FROM member
        WHERE reloptions::text ~ 'fillfactor=[1-9][0-9][,}]'
        UNION ALL
        SELECT pg_catalog.concat_ws(chr(31), 'trigger', 0, tgtype, tgisinternal,
          pg_catalog.array_to_string(ARRAY(
            SELECT attname FROM pg_catalog.pg_attribute
            WHERE attrelid = tgrelid AND attnum = ANY (tgattr::int2[])), chr(30)))
        FROM pg_catalog.pg_trigger WHERE tgrelid = t.root AND tgenabled <> 'D' AND tgtype & 1 = 1
        UNION ALL
        SELECT pg_catalog.concat_ws(chr(31), 'disk', 0, fact) FROM ({disk}) d (fact)
        UNION ALL
        SELECT pg_catalog.concat_ws(chr(31), 'table', 0, oid, relkind,
          relkind = 'm' OR relkind IN ('r', 'p') AND NOT relhasrules, nspname, relname,
          reltuples, relpages, coalesce({pages}, relpages),
          CASE WHEN {counts} THEN pg_catalog.pg_stat_get_live_tuples(oid) ELSE -1 END,
          pg_catalog.array_to_string(ARRAY(
            SELECT attname || chr(30)
              || CASE WHEN atttypid < 10000 THEN pg_catalog.format_type(atttypid, atttypmod) ELSE '' END
            FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped),
            chr(30)))
        FROM member c
        UNION ALL
        SELECT pg_catalog.concat_ws(chr(31), 'index', indrelid, indisunique,
          (SELECT pg_catalog.concat_ws(chr(31), relname,
             (SELECT amname FROM pg_catalog.pg_am WHERE oid = relam), reltuples)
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
          (SELECT pg_catalog.concat_ws(chr(31), coalesce(correlation, 0), avg_width, null_frac, n_distinct,
             coalesce(pg_catalog.array_to_string(most_common_freqs, chr(30)), ''),
             coalesce(CASE WHEN (SELECT typcategory IN ('N', 'S', 'E') OR typname = 'uuid'
                                 FROM pg_catalog.pg_type WHERE oid = atttypid)
               THEN pg_catalog.array_to_string(most_common_vals, chr(30)) END, ''))
           FROM pg_catalog.pg_stats s
           WHERE s.schemaname = c.nspname AND s.tablename = c.relname AND s.attname = a.attname
             AND NOT s.inherited))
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
        WHERE k.oid = ANY (ARRAY(SELECT tgconstraint FROM pg_catalog.pg_trigger WHERE tgrelid = t.root))
          AND confrelid = t.root
          AND confrelid IS DISTINCT FROM
            (SELECT confrelid FROM pg_catalog.pg_constraint WHERE oid = k.conparentid)
        UNION ALL
        SELECT DISTINCT pg_catalog.concat_ws(chr(31), 'reads', 0, refobjid::regclass)
        FROM (SELECT tableoid AS class, oid FROM pg_catalog.pg_rewrite WHERE ev_class = t.root
              UNION ALL SELECT tableoid, oid FROM pg_catalog.pg_policy WHERE polrelid = t.root) part,
          LATERAL (SELECT * FROM pg_catalog.pg_depend
                   WHERE classid = part.class AND objid = part.oid OFFSET 0) d
        WHERE refclassid = 'pg_catalog.pg_class'::regclass AND refobjid <> t.root
          AND NOT EXISTS (SELECT FROM member WHERE oid = t.root AND (relkind = 'm' OR oid < 16384))
      ) facts (fact)""";

  private TableQueries() {}

  /** Looks up names as a statement on this connection would. */
  static List<NamedTable> read(List<String> names, Probe probe, Deadline deadline)
      throws SQLException {
    List<NamedTable> tables = new ArrayList<>();
    try {
      Map<String, List<List<String>>> facts = new HashMap<>();
      for (String row :
          ask(FACTS, List.of(Parameter.of(names.toArray(String[]::new))), probe, deadline)) {
        List<String> fields = List.of(row.split(FIELD, -1));
        facts
            .computeIfAbsent(
                fields.get(0) + fields.get(1) + fields.get(2), key -> new ArrayList<>())
            .add(fields.subList(3, fields.size()));
      }
      for (String name : names) {
        int position = tables.size() + 1;
        tables.add(
            named(
                name,
                subject -> facts.getOrDefault(position + subject, List.of()),
                probe,
                deadline));
      }
    } catch (NotEstimableException | IllegalArgumentException | IndexOutOfBoundsException e) {
      Log.fault(
          "A table's statistics couldn't be read, so its statements are planned each time", e);
      names
          .subList(tables.size(), names.size())
          .forEach(name -> tables.add(NamedTable.unreadable(name)));
    }
    return tables;
  }

  /** Returns the versions in order, or none if they can't be read. */
  static List<TableVersion> versions(String[] names, long[] oids, Probe probe, Deadline deadline)
      throws SQLException {
    try {
      return ask(VERSIONS, List.of(Parameter.of(names), Parameter.of(oids)), probe, deadline)
          .stream()
          .map(row -> version(List.of(row.split(FIELD, -1))))
          .toList();
    } catch (NotEstimableException e) {
      Log.fault("Tables couldn't be checked for changes, so they are read again", e);
      return List.of();
    }
  }

  static List<String> items(String field) {
    return field.isEmpty() ? List.of() : List.of(field.split(ITEM, -1));
  }

  /** Goes without the files' lengths while one of the tables is locked. */
  private static List<String> ask(
      String template, List<Parameter> values, Probe probe, Deadline deadline)
      throws SQLException, NotEstimableException {
    String sql =
        template
            .replace("{version}", VERSION)
            .replace("{disk}", DiskReads.QUERY)
            .replace("{family}", FAMILY)
            .replace("{counts}", HAS_COUNTS)
            .replace("{most}", Integer.toString(MOST_PARTITIONS));
    try {
      return probe.askCatalog(sql.replace("{pages}", PAGES), values, deadline);
    } catch (NotEstimableException e) {
      if (!Probe.metLock(e)) {
        throw e;
      }
      return probe.askCatalog(sql.replace("{pages}", "NULL::bigint"), values, deadline);
    }
  }

  private static NamedTable named(
      String name, Function<String, List<List<String>>> facts, Probe probe, Deadline deadline)
      throws SQLException {
    List<String> own = facts.apply("name0").get(0);
    List<List<String>> members = facts.apply("table0");
    boolean opaque =
        members.size() > MOST_PARTITIONS || members.stream().anyMatch(table -> !flag(table.get(2)));
    List<StoredTable> stored =
        members.stream()
            .filter(table -> !opaque && !table.get(1).equals("p"))
            .map(table -> table(table, facts))
            .toList();
    return new NamedTable(
        name,
        Long.parseLong(own.get(0)),
        opaque,
        flag(own.get(1)) ? HiddenStatistics.addTo(stored, name, probe, deadline) : stored,
        facts.apply("key0").stream().map(TableQueries::key).toList(),
        facts.apply("reads0").stream().map(read -> read.get(0)).toList(),
        facts.apply("view0").stream().mapToInt(view -> Integer.parseInt(view.get(0))).findFirst(),
        new NamedTable.Writes(
            facts.apply("trigger0").stream().map(TableQueries::trigger).toList(),
            !facts.apply("room0").isEmpty()),
        facts.apply("disk0").stream().mapToDouble(DiskReads::millisPerPage).sum(),
        version(own.subList(2, 4)));
  }

  private static TableVersion version(List<String> fields) {
    return new TableVersion(
        fields.get(0), items(fields.get(1)).stream().map(Long::valueOf).toList());
  }

  private static StoredTable table(List<String> table, Function<String, List<List<String>>> facts) {
    double analyzed = Double.parseDouble(table.get(5));
    double analyzedPages = Double.parseDouble(table.get(6));
    double pages = Double.parseDouble(table.get(7));
    double live = Double.parseDouble(table.get(8));
    boolean dense = analyzed > 0 && analyzedPages > 0;
    double bySize = pages * (dense ? analyzed / analyzedPages : ROWS_PER_PAGE);
    // The count of live rows can count a load twice, and a file also grows by updates.
    double grown = live < 0 ? bySize : Math.min(live, dense ? bySize : live);
    double likely =
        dense ? Math.max(analyzed, grown) : pages == 0 ? 0 : live > 0 ? live : Double.NaN;
    double most = Math.max(Math.max(analyzed, live), bySize);

    Map<String, ValueCounts> counts = new HashMap<>();
    for (List<String> column : facts.apply("column" + table.get(0))) {
      boolean hasStatistics = column.size() > 2;
      if (hasStatistics) {
        counts.put(column.get(0), counts(most, column));
      }
    }
    List<TableIndex> indexes =
        facts.apply("index" + table.get(0)).stream().map(TableQueries::index).toList();
    return new StoredTable(
        table.get(3), table.get(4), most, likely, indexes, Map.copyOf(counts), table.get(9));
  }

  private static TableIndex index(List<String> index) {
    return new TableIndex(
        index.get(1),
        flag(index.get(0)),
        index.get(2),
        Double.parseDouble(index.get(3)),
        List.of(index.get(4).split(ITEM, -1)),
        items(index.get(5)));
  }

  /** A value that holds one of the separators leaves the column without known values. */
  private static ValueCounts counts(double rows, List<String> column) {
    return ValueCounts.of(
            rows,
            Double.parseDouble(column.get(4)),
            Double.parseDouble(column.get(5)),
            Integer.parseInt(column.get(1)),
            items(column.get(6)).stream().mapToDouble(Double::parseDouble).toArray(),
            column.size() == 8 ? items(column.get(7)) : List.of())
        .stored(Double.parseDouble(column.get(2)), Double.parseDouble(column.get(3)));
  }

  private static NamedTable.ReferringKey key(List<String> key) {
    return new NamedTable.ReferringKey(
        key.get(0), key.get(1).charAt(0), items(key.get(2)), items(key.get(3)));
  }

  private static WriteTarget.Trigger trigger(List<String> trigger) {
    return new WriteTarget.Trigger(
        Integer.parseInt(trigger.get(0)), flag(trigger.get(1)), items(trigger.get(2)));
  }

  private static boolean flag(String field) {
    return field.equals("t");
  }
}
