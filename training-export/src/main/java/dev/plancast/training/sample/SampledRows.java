package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.Weights;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table's sampled rows as text, each in a stratum, until they are coded. For one thread. */
final class SampledRows {
  /** The stratum of rows that are there only because a sampled row refers to them. */
  static final int REFERRED = Weights.MAX_STRATA - 1;

  /** The stratum of a child table's rows that have no parent, or one with very many children. */
  static final int APART = REFERRED - 1;

  /** A table's statistics are believed if its sample comes this close to them. */
  private static final double AGREEMENT = 1.2;

  /** One row's values, in the order of the columns. */
  record Row(int stratum, @Nullable String[] values) {}

  final Table table;
  final List<Table.Column> columns;
  final List<Row> rows = new ArrayList<>();
  final double[] weights = new double[Weights.MAX_STRATA];
  private final Map<String, Collation> collations;
  private final List<Map<String, String>> distinct = new ArrayList<>();
  private final long[] characters;
  boolean complete;
  boolean withParents;

  SampledRows(Table table, List<Table.Column> columns, Map<String, Collation> collations) {
    this.table = table;
    this.columns = columns;
    this.collations = collations;
    characters = new long[columns.size()];
    columns.forEach(column -> distinct.add(new HashMap<>()));
  }

  /** Returns no rows of the same table, with these of its columns. */
  SampledRows none(List<Table.Column> kept) {
    return new SampledRows(table, kept, collations);
  }

  /** Returns a select list that takes the columns from the table, with a comma before each. */
  String names() {
    return columns.stream().map(it -> ", " + Quotes.name(it.name())).collect(Collectors.joining());
  }

  /** Returns the select list that {@link #read} expects after its first column. */
  String texts() {
    return columns.stream()
        .map(
            it ->
                ", "
                    + (SampleSize.isText(it)
                        ? ColumnValues.text(it.name())
                        : Quotes.name(it.name()) + "::text"))
        .collect(Collectors.joining());
  }

  Row read(int stratum, ResultSet result) throws SQLException {
    @Nullable String[] values = new String[columns.size()];
    for (int i = 0; i < values.length; i++) {
      String value = result.getString(i + 2);
      String shared = value == null ? null : distinct.get(i).putIfAbsent(value, value);
      values[i] = shared == null ? value : shared;
      characters[i] += value != null && shared == null ? value.length() : 0;
    }
    return new Row(stratum, values);
  }

  /** Returns the positions of some columns, or none unless all of them are sampled. */
  int[] positions(List<String> names) {
    List<String> sampled = columns.stream().map(Table.Column::name).toList();
    return sampled.containsAll(names)
        ? names.stream().mapToInt(sampled::indexOf).toArray()
        : new int[0];
  }

  /** Returns a row's values at these positions, or none if one of them is NULL. */
  static List<String> key(Row row, int[] positions) {
    List<String> key = new ArrayList<>(positions.length);
    for (int position : positions) {
      String value = row.values()[position];
      if (value == null) {
        return List.of();
      }
      key.add(value);
    }
    return key;
  }

  /** Returns about the heap that the rows take once they are coded. */
  double bytes() {
    double bytes = rows.size();
    for (int i = 0; i < characters.length; i++) {
      int values = distinct.get(i).size();
      double held = Math.min(values, rows.size());
      bytes +=
          SampleSize.columnBytes(
              columns.get(i), rows.size(), held, characters[i] / Math.max(1.0, values));
    }
    return bytes;
  }

  /** Returns the rows of the whole table that these stand for. */
  double tableRows() {
    return Math.rint(rows.stream().mapToDouble(row -> weights[row.stratum()]).sum());
  }

  /** Keeps the first rows, which are in random order, and gives them the weight of the others. */
  void keepFirst(int count) {
    int[] before = sizes();
    rows.subList(count, rows.size()).clear();
    int[] after = sizes();
    for (int i = 0; i < weights.length; i++) {
      complete &= before[i] == after[i];
      weights[i] *= after[i] == 0 ? 1 : (double) before[i] / after[i];
    }
  }

  /** Codes the rows. The sample's table has the rows that were counted on the way. */
  TableSample toSample(long seed) {
    List<Row> ordered = new ArrayList<>(rows);
    Collections.shuffle(ordered, new Random(seed));
    ordered.sort(Comparator.comparingInt(Row::stratum));
    List<ColumnSample> coded =
        IntStream.range(0, columns.size())
            .parallel()
            .mapToObj(i -> coded(ordered, i))
            .flatMap(Optional::stream)
            .toList();
    double counted = tableRows();
    boolean agrees =
        !complete && counted < AGREEMENT * table.rows() && table.rows() < AGREEMENT * counted;
    TableSample sample =
        new TableSample(agrees ? table : table.withRows(counted), rows.size(), complete, coded);
    return rows.isEmpty() ? sample : sample.with(strata(agrees ? table.rows() / counted : 1));
  }

  private Optional<ColumnSample> coded(List<Row> ordered, int column) {
    ColumnValues values = new ColumnValues(columns.get(column));
    ordered.forEach(row -> values.add(row.values()[column]));
    return values.toSample(collations);
  }

  private Weights strata(double scale) {
    int[] sizes = sizes();
    List<Weights.Stratum> strata = new ArrayList<>();
    for (int i = 0; i < sizes.length; i++) {
      if (sizes[i] > 0) {
        double weight = weights[i] <= 1 ? weights[i] : Math.max(1, weights[i] * scale);
        strata.add(new Weights.Stratum(sizes[i], weight, withParents && i < APART));
      }
    }
    return new Weights(strata);
  }

  private int[] sizes() {
    int[] sizes = new int[weights.length];
    rows.forEach(row -> sizes[row.stratum()]++);
    return sizes;
  }
}
