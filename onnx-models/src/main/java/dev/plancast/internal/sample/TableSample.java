package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rows of a table, each with a weight, in random order among those of one weight. Safe to share
 * between threads.
 */
public final class TableSample {

  private static final int REMEMBERED_ZONES = 4;

  private final Table table;
  private final int size;
  private final boolean complete;
  private final Weights weights;
  private final Map<String, ColumnSample> columns = new LinkedHashMap<>();

  private final RowFilter inSamplingZone;
  private final Memo<RowFilter> inOtherZones = new Memo<>(REMEMBERED_ZONES);

  /** Makes a sample from columns that each have {@code size} rows, all of one weight. */
  public TableSample(Table table, int size, boolean complete, List<ColumnSample> columns) {
    this(table, Weights.even(size, complete ? size : table.rows()), complete, columns);
  }

  private TableSample(Table table, Weights weights, boolean complete, List<ColumnSample> columns) {
    this.table = table;
    this.weights = weights;
    this.size = weights.size();
    this.complete = complete;
    for (ColumnSample column : columns) {
      if (column.codes.size() != size) {
        throw new IllegalArgumentException(column.name() + " doesn't have " + size + " rows");
      }
      this.columns.put(column.name(), column);
    }
    inSamplingZone = new RowFilter(new SampleExpressions(this.columns, size, null));
  }

  /**
   * Makes a sample from rows of text in the order of the table's columns, with null for NULL. It is
   * complete when it has as many rows as the table.
   */
  public static TableSample of(Table table, List<? extends List<? extends @Nullable String>> rows) {
    List<ColumnSample> columns = new ArrayList<>();
    for (Table.Column column : table.columns()) {
      int index = table.columns().indexOf(column);
      List<@Nullable String> texts = new ArrayList<>();
      rows.forEach(row -> texts.add(row.get(index)));
      ColumnSample.of(column, Collation.CODE_POINTS, texts).ifPresent(columns::add);
    }
    return new TableSample(table, rows.size(), rows.size() >= table.rows(), columns);
  }

  public Table table() {
    return table;
  }

  public int size() {
    return size;
  }

  /** Tells whether these are all of the table's rows. */
  public boolean complete() {
    return complete;
  }

  public Weights weights() {
    return weights;
  }

  /** Returns the rows of the whole table. */
  public double tableRows() {
    return complete ? size : Math.max(size, table.rows());
  }

  public List<ColumnSample> columns() {
    return List.copyOf(columns.values());
  }

  public Optional<ColumnSample> column(String name) {
    return Optional.ofNullable(columns.get(name));
  }

  /**
   * Finds the rows for which a condition is true, whatever its aliases: row i is bit {@code i % 64}
   * of word {@code i / 64}. The result is empty if it might differ from PostgreSQL's.
   */
  public Optional<long[]> matches(Predicate predicate) {
    return matches(predicate, null);
  }

  /** Finds the rows as a session in a time zone would, or for null the session that sampled. */
  public Optional<long[]> matches(Predicate predicate, @Nullable ZoneId zone) {
    try {
      return Optional.of(filter(zone).rows(predicate, true));
    } catch (InexactEvaluationException e) {
      return Optional.empty();
    }
  }

  /**
   * Returns an expression's values as a column, whatever its aliases. The result is empty if it
   * might differ from PostgreSQL's.
   *
   * @param zone the session's time zone, or null for that of the session that sampled
   */
  public Optional<ColumnSample> computed(Expression expression, @Nullable ZoneId zone) {
    try {
      return Optional.of(filter(zone).expressions.column(expression));
    } catch (InexactEvaluationException e) {
      return Optional.empty();
    }
  }

  private RowFilter filter(@Nullable ZoneId zone) {
    return zone == null || zone.equals(inSamplingZone.expressions.session.zoneId())
        ? inSamplingZone
        : inOtherZones.get(zone, () -> new RowFilter(new SampleExpressions(columns, size, zone)));
  }

  /** Returns the sample with this column in place of the one of its name. */
  public TableSample with(ColumnSample column) {
    Map<String, ColumnSample> changed = new LinkedHashMap<>(columns);
    changed.put(column.name(), column);
    return new TableSample(table, weights, complete, List.copyOf(changed.values()));
  }

  /** Returns the sample with other weights for its rows. */
  public TableSample with(Weights changed) {
    if (changed.size() != size) {
      throw new IllegalArgumentException("The weights aren't for " + size + " rows");
    }
    return new TableSample(table, changed, complete, columns());
  }

  /** Returns the sample with other columns, which hold the same rows. */
  public TableSample withColumns(List<ColumnSample> changed) {
    return new TableSample(table, weights, complete, changed);
  }

  /** Estimates the heap that the sample takes once every column has been searched. */
  public long heapBytes() {
    return weights.heapBytes() + columns.values().stream().mapToLong(ColumnSample::heapBytes).sum();
  }
}
