package dev.plancast.internal.plan;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the catalog and {@code pg_stats} say of some tables, for a model without samples. Immutable.
 */
public final class TableStatistics {
  public static final TableStatistics NONE = new TableStatistics(Catalog.EMPTY, Map.of());

  private final Snapshot snapshot;

  /**
   * A column's rows for each of its common values.
   *
   * @param mean the rows of any other value
   */
  public record CommonValues(String column, Map<String, Double> rows, double mean) {}

  public TableStatistics(Catalog catalog, Map<TableName, List<CommonValues>> columns) {
    List<TableSample> samples = new ArrayList<>();
    for (Table table : catalog.tables()) {
      List<CommonValues> own = columns.getOrDefault(table.name(), List.of());
      samples.add(
          new TableSample(
              table, 0, false, own.stream().flatMap(it -> counted(it).stream()).toList()));
    }
    snapshot = new Snapshot(catalog, samples);
  }

  public boolean isEmpty() {
    return snapshot.catalog().tables().isEmpty();
  }

  /** Returns them in the form that a trained model holds, with counts and no rows. */
  public Snapshot snapshot() {
    return snapshot;
  }

  /** Only whole numbers are kept in the form in which a plan prints them. */
  private static Optional<ColumnSample> counted(CommonValues values) {
    if (!values.rows().keySet().stream().allMatch(value -> value.matches("-?\\d{1,18}"))) {
      return Optional.empty();
    }
    Table.Column key = new Table.Column(values.column(), "bigint", Table.Kind.NUMBER);
    return ColumnSample.of(key, Collation.CODE_POINTS, List.of())
        .map(empty -> empty.withCounts(values.rows(), values.mean()));
  }
}
