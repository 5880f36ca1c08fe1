package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.tables.StoredTable;
import dev.plancast.internal.tables.StoredTable.TableIndex;
import dev.plancast.internal.tables.ValueCounts;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts the rows that searches of one table find, at worst or on average. For one thread. */
final class IndexSearches {
  private final Assumptions assumptions;
  private final boolean worst;

  private double stop = Double.POSITIVE_INFINITY;
  private boolean stopsEarly;

  IndexSearches(Assumptions assumptions, boolean worst) {
    this.assumptions = assumptions;
    this.worst = worst;
  }

  void mayStopAfter(double rows) {
    stop = rows;
  }

  boolean stopsEarly() {
    return stopsEarly;
  }

  /** Returns the leading columns of an index that each must equal given values. */
  static List<String> prefix(TableIndex index, ScanEqualities equalities) {
    return index.columns().stream()
        .takeWhile(column -> index.searchable() && equalities.values().containsKey(column))
        .toList();
  }

  /** Returns how many times the index is descended for one search. */
  double descents(List<String> columns, ScanEqualities equalities) {
    double descents = 1;
    for (String column : columns) {
      descents *= assumptions.mostValues(valuesOf(column, equalities));
    }
    return Math.max(1, descents);
  }

  /** Tells whether the index is searched for whole keys that are unique. */
  static boolean findsKeys(TableIndex index, ScanEqualities equalities) {
    long expressions = index.columns().stream().filter(String::isEmpty).count();
    return index.unique()
        && expressions <= equalities.expressions()
        && index.columns().stream()
            .allMatch(column -> column.isEmpty() || equalities.values().containsKey(column));
  }

  /** Returns the rows that so many searches for whole unique keys find. */
  double byKey(TableIndex index, ScanEqualities equalities, double searches) {
    List<String> columns = index.columns().stream().filter(name -> !name.isEmpty()).toList();
    for (String column : columns) {
      assumptions.relyOn(column, valuesOf(column, equalities), null, false, false);
    }
    return searches * descents(columns, equalities);
  }

  /**
   * Returns the index entries that so many searches read, or infinity if nothing narrows them.
   *
   * @param paged whether a LIMIT ends the search, so that the bound doesn't rest on the answer
   */
  double byIndex(
      StoredTable table,
      TableIndex index,
      ScanEqualities equalities,
      double searches,
      boolean paged) {
    double fewest = Double.POSITIVE_INFINITY;
    double expected = table.rows();
    String narrowest = "";
    for (String column : prefix(index, equalities)) {
      ValueCounts counts = table.counts().get(column);
      if (counts != null) {
        List<Expression> values = valuesOf(column, equalities);
        double own = worst ? assumptions.rowsFor(column, values, counts) : Double.NaN;
        double rows = Double.isNaN(own) ? ofAny(counts, values, searches) : searches * own;
        narrowest = rows < fewest ? column : narrowest;
        fewest = Math.min(fewest, rows);
        expected = Math.min(expected, values.size() * Math.max(counts.mean(), counts.largest()));
      }
    }
    List<String> prefix = prefix(index, equalities);
    boolean ordered = paged && assumptions.hasOrderBy() && prefix.size() < index.columns().size();
    boolean mayChange = !ordered || prefix.isEmpty();
    for (String column : prefix) {
      ValueCounts counts = table.counts().get(column);
      boolean steers = !ordered || hasOtherOrder(table, index.columns().get(prefix.size()), column);
      mayChange |= steers;
      if (counts != null) {
        assumptions.relyOn(
            column,
            valuesOf(column, equalities),
            counts,
            !paged && column.equals(narrowest),
            steers);
      }
    }
    stopsEarly |= mayChange && expected > stop;
    return fewest;
  }

  /**
   * Tells whether an index gives a column's order without another's value, and so may be walked if
   * that is common.
   */
  private static boolean hasOtherOrder(StoredTable table, String order, String without) {
    return table.indexes().stream()
        .map(TableIndex::columns)
        .anyMatch(
            columns ->
                columns.contains(order)
                    && !columns.subList(0, columns.indexOf(order)).contains(without));
  }

  /** Returns the rows that pass a condition so many times, whichever values it has. */
  double byCondition(StoredTable table, ScanEqualities equalities, double searches) {
    Optional<TableIndex> key = table.keyAmong(equalities.values().keySet());
    if (key.isPresent()) {
      return byKey(key.get(), equalities, searches);
    }
    double fewest = Double.POSITIVE_INFINITY;
    for (Map.Entry<String, List<Expression>> column : equalities.values().entrySet()) {
      ValueCounts counts = table.counts().get(column.getKey());
      if (counts != null) {
        fewest = Math.min(fewest, ofAny(counts, column.getValue(), searches));
      }
    }
    return fewest;
  }

  private double ofAny(ValueCounts counts, List<Expression> values, double searches) {
    return worst
        ? counts.rowsOfAny(searches * assumptions.mostValues(values))
        : counts.mean() * searches * values.size();
  }

  private static List<Expression> valuesOf(String column, ScanEqualities equalities) {
    return equalities.values().getOrDefault(column, List.of());
  }
}
