package dev.plancast.training.statistics;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.PredicateParser;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * How the rows of a table are spread over the values of a column or an expression, by its sample.
 * Immutable.
 *
 * @param rows the table's rows for each of the column's codes, of which 0 is NULL
 * @param hits the sampled rows for each code
 */
public record SampledValues(ColumnSample column, double[] rows, int[] hits) {
  /** Returns a table's sample, which for a partition is that of its root. */
  public static Optional<TableSample> sampleOf(Snapshot snapshot, TableName table) {
    return snapshot
        .sample(table)
        .or(
            () ->
                snapshot
                    .catalog()
                    .rootOf(table.schema(), table.name())
                    .map(Table::name)
                    .flatMap(snapshot::sample));
  }

  /** Evaluates an expression as the catalog prints it, if the sample can. */
  public static Optional<SampledValues> of(TableSample sample, String expression) {
    List<Expression> parsed = PredicateParser.parseKeys(expression);
    return parsed.size() == 1
        ? sample.computed(parsed.get(0), null).map(column -> of(sample, column))
        : Optional.empty();
  }

  public static SampledValues of(TableSample sample, ColumnSample column) {
    return of(sample, column, row -> true);
  }

  static SampledValues of(TableSample sample, ColumnSample column, IntPredicate counts) {
    double[] rows = new double[column.distinct() + 1];
    int[] hits = new int[rows.length];
    for (int row = 0; row < sample.size(); row++) {
      if (counts.test(row) && sample.weights().of(row) > 0) {
        rows[column.code(row)] += sample.weights().of(row);
        hits[column.code(row)]++;
      }
    }
    return new SampledValues(column, rows, hits);
  }

  public double total() {
    return Arrays.stream(rows).sum();
  }

  /** Returns the code of the value that has this share of the values' rows at or below it. */
  public int quantile(double share) {
    return quantiles(new double[] {share}, code -> true).stream().findFirst().orElse(0);
  }

  /** Returns the bounds of a histogram of equal heights over some of the values. */
  List<String> histogram(int bounds, IntPredicate included) {
    double[] shares = new double[bounds];
    Arrays.setAll(shares, i -> i / (bounds - 1.0));
    return quantiles(shares, included).stream().map(column::text).toList();
  }

  private List<Integer> quantiles(double[] shares, IntPredicate included) {
    double all = 0;
    for (int code = 1; code < rows.length; code++) {
      all += included.test(code) ? rows[code] : 0;
    }
    List<Integer> codes = new ArrayList<>();
    double below = 0;
    for (int code = 1; code < rows.length; code++) {
      if (included.test(code) && rows[code] > 0) {
        below += rows[code];
        while (codes.size() < shares.length && below >= shares[codes.size()] * all) {
          codes.add(code);
        }
      }
    }
    return codes;
  }
}
