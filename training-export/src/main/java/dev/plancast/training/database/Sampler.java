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
import java.time.Duration;
import java.time.Instant;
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

  private static final Duration GLANCE_TIME = Duration.ofMinutes(1);

  private final TableReader tables;
  private final Catalog catalog;
  private final long seed;
  private final SampleSize size;
  private final Consumer<String> notices;
  private final RowSampler rows;
  private final Map<TableName, TableSample> samples = new LinkedHashMap<>();
  private final Set<TableName> hurried = new HashSet<>();

  Sampler(
      Connection connection,
      Catalog catalog,
      long seed,
      SampleSize size,
      Consumer<String> notices) {
    this.tables = new TableReader(connection, notices);
    this.catalog = catalog;
    this.seed = seed;
    this.size = size;
    this.notices = notices;
    this.rows = new RowSampler(seed);
  }

  /**
   * Samples the catalog's tables. The same rows and seed give the same snapshot, unless the time is
   * too short. A table gets no sample if it is locked, or if row-level security would make the
   * sample unlike the table. A notice tells of each of these.
   */
  public static Snapshot sample(
      Connection connection,
      Catalog catalog,
      List<JoinEdge> joins,
      long seed,
      Duration time,
      Consumer<String> notices)
      throws SQLException {
    return new Sampler(connection, catalog, seed, SampleSize.DEFAULT, notices).take(joins, time);
  }

  /** Takes a few rows of each table, which is enough to draw values from. */
  public static Snapshot glance(Connection connection, Catalog catalog) throws SQLException {
    return new Sampler(connection, catalog, 0, SampleSize.GLANCE, notice -> {})
        .take(List.of(), GLANCE_TIME);
  }

  Snapshot take(List<JoinEdge> joins, Duration time) throws SQLException {
    Instant deadline = Instant.now().plus(time);
    sampleRows(time.multipliedBy(2).dividedBy(3));
    countKeys(joins, deadline);
    if (!hurried.isEmpty()) {
      notices.accept(
          "There was too little time to sample %d of the tables in full: allow more --minutes, or choose fewer with --table."
              .formatted(hurried.size()));
    }
    List<Table> counted = catalog.tables().stream().map(this::counted).toList();
    return new Snapshot(catalog.with(counted), List.copyOf(samples.values()));
  }

  private void sampleRows(Duration time) throws SQLException {
    Instant start = Instant.now();
    List<Table> leaves = catalog.tables().stream().filter(it -> it.partitions().isEmpty()).toList();
    double[] tableRows = leaves.stream().mapToDouble(Table::rows).toArray();
    int cap = size.firstCap(tableRows, leaves.stream().mapToInt(it -> wanted(it).size()).toArray());
    Pace pace = new Pace(tableRows, time);
    List<TableSample> taken = new ArrayList<>();
    long heap = 0;
    for (int i = 0; i < leaves.size(); i++) {
      int limit = pace.rowsOf(i, cap, Duration.between(start, Instant.now()));
      Optional<TableSample> sample = sampleRows(leaves.get(i), limit, start.plus(time));
      if (limit < cap && sample.filter(it -> !it.complete()).isPresent()) {
        hurried.add(leaves.get(i).name());
      }
      pace.took(sample.map(TableSample::size).orElse(0));
      sample.ifPresent(taken::add);
      heap += sample.map(TableSample::heapBytes).orElse(0L);
      if (heap > 4 * size.heapBytes()) {
        cap = size.fit(taken, cap);
        heap = size.heapBytes();
      }
    }
    size.fit(taken, cap);
    taken.forEach(sample -> samples.put(sample.table().name(), sample));
  }

  /** A table that is too slow to read is tried again for a tenth of the rows. */
  private Optional<TableSample> sampleRows(Table table, int cap, Instant deadline)
      throws SQLException {
    for (int limit : new int[] {cap, Math.max(1, cap / 10)}) {
      try {
        return tables.read(
            table.name(),
            deadline,
            (it, source) -> rows.sample(it, source, table, wanted(table), limit));
      } catch (TableReader.TooSlow e) {
        hurried.add(table.name());
      }
    }
    return Optional.empty();
  }

  private static List<Table.Column> wanted(Table table) {
    return ColumnValues.wanted(table);
  }

  private void countKeys(List<JoinEdge> joins, Instant deadline) throws SQLException {
    List<List<JoinColumn>> groups = JoinGroups.of(catalog, joins);
    int columns = (int) groups.stream().flatMap(List::stream).filter(this::needsCounts).count();
    KeyCounter counter = new KeyCounter(seed, columns, size.left(List.copyOf(samples.values())));
    for (List<JoinColumn> group : groups) {
      Set<String> wanted = new HashSet<>();
      for (ColumnSample column : group.stream().flatMap(key -> column(key).stream()).toList()) {
        for (int code = 1; code <= column.distinct(); code++) {
          wanted.add(column.text(code));
        }
      }
      for (JoinColumn key : group.stream().filter(this::needsCounts).toList()) {
        ColumnSample column = column(key).orElseThrow();
        try {
          tables
              .read(
                  key.table(), deadline, (it, source) -> counter.count(it, source, column, wanted))
              .ifPresent(it -> samples.computeIfPresent(key.table(), (name, old) -> old.with(it)));
        } catch (TableReader.TooSlow e) {
          hurried.add(key.table());
        }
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
