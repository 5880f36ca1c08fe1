package dev.plancast.internal.estimate;

import dev.plancast.internal.request.Parameter;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The unique keys of a plain table: one with no partitions, children or rules. Immutable.
 *
 * @param table its bare name, or an empty one if it is anything else
 */
record UniqueKeys(String table, List<List<String>> keys) {

  private static final UniqueKeys NONE = new UniqueKeys("", List.of());

  /** One name a row: the table's, then the columns of each key, with an empty row after each. */
  private static final String QUERY =
      """
      WITH t AS (
        SELECT oid, relname FROM pg_catalog.pg_class
        WHERE oid = pg_catalog.to_regclass(?::text)
          AND relkind = 'r' AND NOT relhassubclass AND NOT relhasrules)
      SELECT name FROM (
        SELECT 0::oid, 0, relname::text FROM t
        UNION ALL
        SELECT i.indexrelid, n, coalesce(a.attname::text, '')
        FROM t
        JOIN pg_catalog.pg_index i ON i.indrelid = t.oid
        CROSS JOIN pg_catalog.generate_series(0, i.indnkeyatts) n
        LEFT JOIN pg_catalog.pg_attribute a
          ON a.attrelid = t.oid AND a.attnum = i.indkey[n] AND n < i.indnkeyatts
        WHERE i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL
      ) names (index, position, name)
      ORDER BY index, position""";

  /** Looks up a name as a statement on this connection would. */
  static UniqueKeys read(String name, Probe probe, Deadline deadline) throws SQLException {
    List<String> rows;
    try {
      rows = probe.ask(QUERY, List.of(Parameter.of(name)), deadline);
    } catch (NotEstimableException e) {
      return NONE;
    }
    List<List<String>> keys = new ArrayList<>();
    int first = 1;
    for (int i = 1; i < rows.size(); i++) {
      if (rows.get(i).isEmpty()) {
        keys.add(List.copyOf(rows.subList(first, i)));
        first = i + 1;
      }
    }
    return rows.isEmpty() ? NONE : new UniqueKeys(rows.get(0), List.copyOf(keys));
  }

  boolean isPlainTable() {
    return !table.isEmpty();
  }

  boolean isCoveredBy(Set<String> columns) {
    return keys.stream().anyMatch(columns::containsAll);
  }
}
