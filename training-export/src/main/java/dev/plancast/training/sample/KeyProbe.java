package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.training.database.ReadOnly;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a table's rows for keys that another table's rows hold, through an index. It is for the
 * transactions of {@link TableReader#lookUp}. Immutable.
 */
final class KeyProbe {
  /** The keys of one statement, which holds its locks for well under a second. */
  static final int KEYS_AT_ONCE = 4_000;

  /** An index on part of a key serves if one key costs the planner no more: about 250 pages. */
  private static final double MOST_FILTERING_COST = 1_000;

  private static final Pattern FILTERS_BY_KEY = Pattern.compile("Filter: .*\"plancast \\d");

  /** The total cost of the node that finds one key's rows. */
  private static final Pattern BELOW_LIMIT =
      Pattern.compile("->  Limit .*\\n.*\\(cost=\\S+\\.\\.(\\S+) ");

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

  /**
   * Tells whether an index leads to each key's rows. Being able to avoid a sequential scan isn't
   * enough, since the planner will read a whole index, or all of a tenant's rows, to do so.
   */
  boolean isIndexed(ReadOnly transaction, Source source) throws SQLException {
    if (columns.stream().noneMatch(source::isIndexed)) {
      return false;
    }
    String plan = transaction.plan(sql(source), parameters(List.of()));
    return !plan.contains("Seq Scan on")
        && plan.contains("Index Cond: ")
        && (!FILTERS_BY_KEY.matcher(plan).find() || costOfOneKey(plan) <= MOST_FILTERING_COST);
  }

  private static double costOfOneKey(String plan) {
    Matcher scan = BELOW_LIMIT.matcher(plan);
    return scan.find() ? Double.parseDouble(scan.group(1)) : Double.POSITIVE_INFINITY;
  }

  /** Hands over the rows of some keys, in the form that {@link SampledRows#read} takes. */
  void read(ReadOnly transaction, Source source, List<List<String>> keys, Found found)
      throws SQLException {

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
        .mapToObj(i -> Quotes.array(keys.stream().map(key -> key.get(i)).toList()))
        .toArray(String[]::new);
  }
}
