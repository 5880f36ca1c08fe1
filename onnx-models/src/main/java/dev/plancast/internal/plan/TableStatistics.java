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
 * What the server's catalog and {@code pg_stats} say of one plan's tables, whose names have no
 * schema. Immutable.
 *
 * @param catalog the tables, for a model without its own
 * @param partialIndexes the share of its table's rows that each has
 * @param targets the tables that are written to, by name
 * @param diskMillis what a page is expected to take longer for not being in memory
 */
public record TableStatistics(
    Catalog catalog,
    Map<TableName, Map<String, OfColumn>> columns,
    Map<String, Double> partialIndexes,
    Map<String, WriteTarget> targets,
    double diskMillis) {
  public static final TableStatistics NONE =
      new TableStatistics(Catalog.EMPTY, Map.of(), Map.of(), Map.of(), 0);

  /**
   * One column's statistics.
   *
   * @param rows those of each common value
   * @param mean the rows of any other value
   * @param correlation of the values' order with that of the rows
   */
  public record OfColumn(Map<String, Double> rows, double mean, double correlation) {}

  public Optional<Table> table(PlanNode.Target target) {
    return catalog.find("", target.relation());
  }

  public Optional<OfColumn> column(PlanNode.Target target, String name) {
    return Optional.ofNullable(
        columns.getOrDefault(new TableName("", target.relation()), Map.of()).get(name));
  }

  /** Returns the tables in the form that a trained model holds, with counts and no rows. */
  public Snapshot snapshot() {
    List<TableSample> samples = new ArrayList<>();
    for (Table table : catalog.tables()) {
      List<ColumnSample> counted = new ArrayList<>();
      columns
          .getOrDefault(table.name(), Map.of())
          .forEach((name, column) -> counted(name, column).ifPresent(counted::add));
      samples.add(new TableSample(table, 0, false, counted));
    }
    return new Snapshot(catalog, samples);
  }

  /** Only whole numbers are kept in the form in which a plan prints them. */
  private static Optional<ColumnSample> counted(String name, OfColumn values) {
    if (!values.rows().keySet().stream().allMatch(value -> value.matches("-?\\d{1,18}"))) {
      return Optional.empty();
    }
    Table.Column key = new Table.Column(name, "bigint", Table.Kind.NUMBER);
    return ColumnSample.of(key, Collation.CODE_POINTS, List.of())
        .map(empty -> empty.withCounts(values.rows(), values.mean()));
  }
}
