package dev.plancast.training.database;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.database.JoinGroups.JoinColumn;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Takes a snapshot of a database. It only reads, and a bounded amount of each table. */
public final class Sampler {

  private static final int VALIDATION_SECONDS = 5;

  private interface Reading<T> {
    T read(ReadOnly transaction, Source source) throws SQLException;
  }

  private final Connection connection;
  private final Catalog catalog;
  private final long seed;
  private final Budget budget;
  private final Consumer<String> notices;
  private final Map<TableName, TableSample> samples = new LinkedHashMap<>();

  Sampler(
      Connection connection, Catalog catalog, long seed, Budget budget, Consumer<String> notices) {
    this.notices = notices;
    this.connection = connection;
    this.catalog = catalog;
    this.seed = seed;
    this.budget = budget;
  }

  /**
   * Samples the catalog's tables. The same rows and seed give the same snapshot. A table gets no
   * sample if it is locked, or if row-level security would make the sample unlike the table, and a
   * notice says so.
   */
  public static Snapshot sample(
      Connection connection,
      Catalog catalog,
      List<JoinEdge> joins,
      long seed,
      Consumer<String> notices)
      throws SQLException {
    return new Sampler(connection, catalog, seed, Budget.DEFAULT, notices).take(joins);
  }

  /** Takes a few rows of each table, which is enough to draw values from. */
  public static Snapshot glance(Connection connection, Catalog catalog) throws SQLException {
    return new Sampler(connection, catalog, 0, Budget.GLANCE, notice -> {}).take(List.of());
  }

  Snapshot take(List<JoinEdge> joins) throws SQLException {
    sampleRows();
    countKeys(joins);
    List<Table> tables = catalog.tables().stream().map(this::counted).toList();
    return new Snapshot(new Catalog(tables, catalog.foreignKeys()), List.copyOf(samples.values()));
  }

  private void sampleRows() throws SQLException {
    List<Table> tables = catalog.tables().stream().filter(it -> it.partitions().isEmpty()).toList();
    List<List<Table.Column>> columns = tables.stream().map(Sampler::wanted).toList();
    int cap =
        budget.firstCap(
            tables.stream().mapToDouble(Table::rows).toArray(),
            columns.stream().mapToInt(List::size).toArray());
    RowSampler rows = new RowSampler(seed);
    List<TableSample> taken = new ArrayList<>();
    long heap = 0;
    for (int i = 0; i < tables.size(); i++) {
      Table table = tables.get(i);
      List<Table.Column> wanted = columns.get(i);
      int limit = cap;
      Optional<TableSample> sample =
          read(table.name(), (it, source) -> rows.sample(it, source, table, wanted, limit));
      sample.ifPresent(taken::add);
      heap += sample.map(TableSample::heapBytes).orElse(0L);
      if (heap > 4 * budget.heapBytes()) {
        cap = budget.fit(taken, cap);
        heap = budget.heapBytes();
      }
    }
    budget.fit(taken, cap);
    taken.forEach(sample -> samples.put(sample.table().name(), sample));
  }

  private static List<Table.Column> wanted(Table table) {
    return table.columns().stream()
        .filter(it -> it.kind() != Table.Kind.OTHER && !it.withheld())
        .toList();
  }

  private void countKeys(List<JoinEdge> joins) throws SQLException {
    List<List<JoinColumn>> groups = JoinGroups.of(catalog, joins);
    int columns = (int) groups.stream().flatMap(List::stream).filter(this::needsCounts).count();
    KeyCounter counter = new KeyCounter(seed, columns, budget.left(List.copyOf(samples.values())));
    for (List<JoinColumn> group : groups) {
      Set<String> wanted = new HashSet<>();
      for (ColumnSample column : group.stream().flatMap(key -> column(key).stream()).toList()) {
        for (int code = 1; code <= column.distinct(); code++) {
          wanted.add(column.text(code));
        }
      }
      for (JoinColumn key : group.stream().filter(this::needsCounts).toList()) {
        ColumnSample column = column(key).orElseThrow();
        read(key.table(), (it, source) -> counter.count(it, source, column, wanted))
            .ifPresent(it -> samples.computeIfPresent(key.table(), (name, old) -> old.with(it)));
      }
    }
  }

  private boolean needsCounts(JoinColumn key) {
    return column(key).isPresent() && !sample(key.table()).orElseThrow().complete();
  }

  private Optional<ColumnSample> column(JoinColumn key) {
    return sample(key.table()).flatMap(sample -> sample.column(key.column()));
  }

  private Optional<TableSample> sample(TableName table) {
    return Optional.ofNullable(samples.get(table));
  }

  /** Each table has its own transaction, so that locks are brief and a failure costs one table. */
  private <T> Optional<T> read(TableName table, Reading<T> reading) throws SQLException {
    try (ReadOnly transaction = new ReadOnly(connection)) {
      Source source = Source.find(transaction, table);
      if (source.secured()) {
        notices.accept(
            table
                + " isn't sampled, because row-level security hides some of its rows: train as a role with BYPASSRLS to sample it.");
        return Optional.empty();
      }
      return Optional.of(reading.read(transaction, source));
    } catch (SQLException e) {
      if (!connection.isValid(VALIDATION_SECONDS)) {
        throw e;
      }
      String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      notices.accept(
          table + " couldn't be read, so its estimates will be less exact (" + reason + ").");
      return Optional.empty();
    }
  }

  private Table counted(Table table) {
    if (table.partitions().isEmpty()) {
      return sample(table.name()).map(TableSample::table).orElse(table);
    }
    return table.withRows(
        table.partitions().stream()
            .flatMap(name -> catalog.find(name.schema(), name.name()).stream())
            .mapToDouble(partition -> counted(partition).rows())
            .sum());
  }
}
