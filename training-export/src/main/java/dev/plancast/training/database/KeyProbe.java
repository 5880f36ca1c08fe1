package dev.plancast.training.database;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Reads a table's rows for keys that another table's rows hold, through an index. Immutable. */
final class KeyProbe {
  /** The keys of one statement, which holds its locks for well under a second. */
  static final int KEYS_AT_ONCE = 4_000;

  /** Takes a row that was found for the key at an index. */
  interface Found {
    void accept(int key, ResultSet row) throws SQLException;
  }

  private final SampledRows target;
  private final List<String> columns;
  private final List<String> types = new ArrayList<>();
  private final int rowsPerKey;

  /** Prepares to look up some columns of a target by the values of some columns of a table. */
  KeyProbe(
      Table from,
      List<String> fromColumns,
      SampledRows target,
      List<String> columns,
      int rowsPerKey) {
    this.target = target;
    this.columns = columns;
    this.rowsPerKey = rowsPerKey;
    for (String name : fromColumns) {
      from.columns().stream()
          .filter(it -> it.name().equals(name))
          .forEach(it -> types.add(it.type()));
    }
  }

  /** Returns values as the text of an array. As one parameter they stay out of the statement. */
  static String array(List<String> values) {
    StringJoiner array = new StringJoiner(",", "{", "}");
    values.forEach(
        value -> array.add('"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"'));
    return array.toString();
  }

  /** Tells whether the planner finds an index for it, so that no key costs a scan of the table. */
  boolean isIndexed(ReadOnly transaction, Source source) throws SQLException {
    transaction.avoidSequentialScans();
    return columns.stream().anyMatch(target.table::isIndexed)
        && !transaction.plan(sql(source), parameters(List.of())).contains("Seq Scan on");
  }

  /** Hands over the rows of some keys, in the form that {@link SampledRows#read} takes. */
  void read(ReadOnly transaction, Source source, List<List<String>> keys, Found found)
      throws SQLException {
    transaction.avoidSequentialScans();
    transaction.query(sql(source), row -> found.accept(row.getInt(1) - 1, row), parameters(keys));
  }

  private String sql(Source source) {
    StringJoiner arrays = new StringJoiner(", ");
    StringJoiner names = new StringJoiner(", ");
    StringJoiner equal = new StringJoiner(" AND ");
    for (int i = 0; i < columns.size(); i++) {
      arrays.add("?::text[]");
      names.add("\"plancast " + i + '"');
      equal.add(
          "own." + Quotes.name(columns.get(i)) + " = \"plancast " + i + "\"::" + types.get(i));
    }
    return """
        SELECT "plancast key"%s FROM unnest(%s) WITH ORDINALITY AS keys(%s, "plancast key"),
          LATERAL (SELECT * FROM %s AS found LIMIT %s) AS found"""
        .formatted(
            target.texts(),
            arrays,
            names,
            source.select("NULL" + target.names(), "own", equal.toString()),
            rowsPerKey);
  }

  private String[] parameters(List<List<String>> keys) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> array(keys.stream().map(key -> key.get(i)).toList()))
        .toArray(String[]::new);
  }
}
