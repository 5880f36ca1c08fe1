package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.FollowedKey;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes a snapshot of a database. It only reads, and a bounded amount of each table: first a few
 * trial rows of all, then the rows that there is space for, then their parents, then key counts.
 */
public final class Sampler {
  private static final SampleSize FEW_ROWS = new SampleSize(500, SampleSize.DEFAULT.bytes());

  /** Enough pages to show a table's size within a few percent. */
  private static final int TRIAL_PAGES = 200;

  /** The share of the space for rows with a weight. Their parents and key counts have the rest. */
  private static final double ROWS_SPACE = 0.8;

  private static final double COUNTS_SPACE = 0.06;

  /**
   * The shares of the time by which rows, and then their parents, are read. Coding takes long too.
   */
  private static final double ROWS_TIME = 0.6;

  private static final double PARENTS_TIME = 0.75;

  /** A table is read whole once this share of it would be in the sample anyway. */
  private static final double NEARLY_WHOLE = 0.6;

  private final TableReader tables;
  private final GroupSampler groupSampler;
  private final Catalog catalog;
  private final Usage usage;
  private final long seed;
  private final SampleSize size;
  private final Consumer<String> notices;
  private final List<JoinEdge> toParents;
  private final Map<TableName, TableProfile> profiles = new LinkedHashMap<>();
  private final Map<TableName, SampledRows> rows = new LinkedHashMap<>();
  private final Map<JoinEdge, ChildSampler> children = new LinkedHashMap<>();

  Sampler(
      Connection connection,
      Catalog catalog,
      Usage usage,
      long seed,
      SampleSize size,
      double load,
      Consumer<String> notices)
      throws SQLException {
    this.tables = new TableReader(connection, load, notices);
    this.groupSampler = new GroupSampler(tables, catalog, usage, size.rows(), seed);
    this.catalog = catalog;
    this.usage = usage;
    this.seed = seed;
    this.size = size;
    this.notices = notices;
    this.toParents = toParents();
  }

  /**
   * Samples the catalog's tables. The same rows, seed and time give the same snapshot on one day,
   * unless the time runs out. A table gets no sample if it is locked, or if row-level security
   * would make the sample unlike the table. A notice tells of each of these.
   *
   * @param load the share of the time for which the server may have a query of ours running
   */
  public static Snapshot sample(
      Connection connection,
      Catalog catalog,
      Usage usage,
      long seed,
      Duration time,
      double load,
      Consumer<String> notices)
      throws SQLException {
    Snapshot snapshot =
        new Sampler(
                connection,
                catalog,
                usage,
                seed,
                SampleSize.DEFAULT.within(time, load),
                load,
                notices)
            .take(time);
    RowSecurity.notice(connection, snapshot).ifPresent(notices);
    return snapshot;
  }

  /** Takes a few rows of each table, which is enough to draw values from. */
  public static Snapshot fewRows(Connection connection, Catalog catalog, Duration time, double load)
      throws SQLException {
    Sampler sampler = new Sampler(connection, catalog, Usage.NONE, 0, FEW_ROWS, load, notice -> {});
    sampler.tryTables(Instant.now().plus(time));
    return sampler.coded();
  }

  Snapshot take(Duration time) throws SQLException {
    Instant start = Instant.now();
    tryTables(start.plus(time));
    sampleRows(start.plusMillis((long) (ROWS_TIME * time.toMillis())));
    double left = (1 - COUNTS_SPACE) * size.bytes() - usedBytes();
    Set<JoinEdge> followed = new LinkedHashSet<>(children.keySet());
    followed.addAll(
        new ParentSampler(
                tables,
                rows,
                profiles,
                left,
                start.plusMillis((long) (PARENTS_TIME * time.toMillis())))
            .follow(toParents));
    List<FollowedKey> keys =
        followed.stream().map(join -> new FollowedKey(join, children.containsKey(join))).toList();
    Snapshot snapshot =
        countKeys(
            SearchVectors.add(tables, coded().sampledBy(usage, keys), start.plus(time)),
            start.plus(time));
    if (tables.hurried() > 0) {
      notices.accept(
          "There was too little time to sample %d of the tables in full: allow more --minutes, or choose fewer with --table."
              .formatted(tables.hurried()));
    }
    return snapshot;
  }

  /** Returns the joins to a unique key, with that key on the right, the most used first. */
  private List<JoinEdge> toParents() {
    return usage.joins().stream()
        .flatMap(join -> Stream.of(join, join.reversed()))
        .filter(
            join ->
                catalog.find(join.right()).stream()
                    .flatMap(it -> it.uniqueKeys().stream())
                    .anyMatch(key -> Set.copyOf(key).equals(Set.copyOf(join.rightColumns()))))
        .distinct()
        .sorted(
            Comparator.comparingDouble(
                join -> -Math.min(usage.of(join.left()).share(), usage.of(join.right()).share())))
        .toList();
  }

  /** The busiest tables come first, so that they have rows however short the time is. */
  private void tryTables(Instant deadline) throws SQLException {
    List<Table> own =
        catalog.tables().stream()
            .filter(table -> catalog.rootOf(table.name().schema(), table.name().name()).isEmpty())
            .filter(
                table ->
                    table.partitions().isEmpty()
                        || catalog
                            .rootOf(
                                table.partitions().get(0).schema(),
                                table.partitions().get(0).name())
                            .equals(Optional.of(table)))
            .sorted(Comparator.comparingDouble(table -> -TableProfile.claim(usage, table.name())))
            .toList();
    int wanted =
        size.trialRows(own.stream().mapToLong(table -> ColumnValues.wanted(table).size()).sum());
    Collations collations = new Collations();
    for (Table table : own) {
      tables
          .read(
              table,
              deadline,
              (transaction, source) -> {
                SampledRows trial =
                    new SampledRows(
                        table, ColumnValues.wanted(table), collations.of(transaction, source));
                return new RowSampler(transaction, source, trial, Strata.NONE, seed)
                    .take(wanted, TRIAL_PAGES);
              })
          .ifPresent(
              trial -> {
                rows.put(table.name(), trial);
                profiles.put(table.name(), TableProfile.of(trial, usage));
              });
    }
  }

  private void sampleRows(Instant deadline) throws SQLException {
    List<TableGroup> alone =
        profiles.values().stream().map(it -> new TableGroup(it, Map.of())).toList();
    double[] bytes = space(alone, ROWS_SPACE * size.bytes());
    List<TableGroup> groups = new ArrayList<>();
    List<TableProfile> large = new ArrayList<>();
    for (int i = 0; i < bytes.length; i++) {
      if (bytes[i] < alone.get(i).wholeBytes() && !alone.get(i).parent().trial().complete) {
        large.add(alone.get(i).parent());
      } else {
        groups.add(alone.get(i));
      }
    }
    List<TableGroup> partial =
        new ArrayList<>(
            TableGroup.of(
                large,
                toParents,
                (join, child, parent) -> groupSampler.canFollow(join, child, parent, deadline)));
    // A table that others refer to comes after them, when it is known how much of it they need.
    partial.sort(Comparator.comparingDouble(group -> -group.wholeBytes()));
    groups.addAll(partial);
    sampleGroups(groups, deadline);
  }

  /** What a group leaves of its space and its time goes to those after it. */
  private void sampleGroups(List<TableGroup> groups, Instant deadline) throws SQLException {

    double left = ROWS_SPACE * size.bytes();
    for (int i = 0; i < groups.size(); i++) {
      TableGroup group = groups.get(i);
      double[] shares = space(groups.subList(i, groups.size()), left);
      double bytes = isNearlyWhole(group, shares[0]) ? group.wholeBytes() : shares[0];
      // A group may overrun its share of the time, since the estimate of its size is rough.
      double timeShare = Math.min(1, 0.5 + shares[0] / Math.max(1, Arrays.stream(shares).sum()));
      Instant own =
          Instant.now()
              .plusMillis(
                  (long) (timeShare * Duration.between(Instant.now(), deadline).toMillis()));
      GroupSampler.Sampled sampled = groupSampler.sample(group, bytes, own).orElse(null);
      if (sampled != null) {
        rows.put(sampled.parent().table.name(), sampled.parent());
        sampled.children().forEach((join, child) -> rows.put(join.left(), child.sample));
        children.putAll(sampled.children());
      }
      left -=
          usedBytes(group.parent())
              + group.children().values().stream().mapToDouble(this::usedBytes).sum();
    }
  }

  private double[] space(List<TableGroup> groups, double bytes) {
    return Shares.of(
        bytes,
        groups.stream().mapToDouble(TableGroup::claim).toArray(),
        groups.stream().mapToDouble(group -> group.bytesAt(size.rows())).toArray());
  }

  private boolean isNearlyWhole(TableGroup group, double bytes) {
    TableProfile table = group.parent();
    Set<List<String>> referred = new HashSet<>();
    for (JoinEdge join : toParents) {
      SampledRows child = rows.get(join.left());
      if (child != null && join.right().equals(table.table().name())) {
        referred.addAll(ParentSampler.keys(child.rows, child.positions(join.leftColumns())));
      }
    }
    return group.children().isEmpty()
        && table.rows() <= size.rows()
        && referred.size() > 0
        && bytes + referred.size() * table.rowBytes() >= NEARLY_WHOLE * table.wholeBytes()
        && usedBytes() + NEARLY_WHOLE * table.wholeBytes() <= size.bytes();
  }

  private double usedBytes() {
    return profiles.values().stream().mapToDouble(this::usedBytes).sum();
  }

  private double usedBytes(TableProfile table) {
    return Objects.requireNonNull(rows.get(table.table().name())).bytes();
  }

  private Snapshot coded() {
    Map<TableName, TableSample> samples = new HashMap<>();
    rows.forEach((name, sampled) -> samples.put(name, sampled.toSample(seed)));
    children.forEach(
        (join, child) ->
            samples.computeIfPresent(
                join.left(),
                (name, sample) ->
                    child.withCounts(
                        sample, Objects.requireNonNull(samples.get(join.right())).tableRows())));
    List<TableSample> ordered =
        catalog.tables().stream().flatMap(it -> Stream.ofNullable(samples.get(it.name()))).toList();
    List<Table> counted =
        catalog.tables().stream()
            .map(
                it ->
                    Optional.ofNullable(samples.get(it.name())).map(TableSample::table).orElse(it))
            .toList();
    return new Snapshot(catalog.with(counted), ordered);
  }

  private Snapshot countKeys(Snapshot snapshot, Instant deadline) throws SQLException {
    Map<TableName, TableSample> samples = new LinkedHashMap<>();
    snapshot.samples().forEach(sample -> samples.put(sample.table().name(), sample));
    List<TableSample> busiestFirst = new ArrayList<>(snapshot.samples());
    busiestFirst.sort(
        Comparator.comparingDouble(it -> -TableProfile.claim(usage, it.table().name())));
    int columns = busiestFirst.stream().mapToInt(it -> keyColumns(it).size()).sum();
    KeyCounter counter = new KeyCounter(seed, columns, (long) (COUNTS_SPACE * size.bytes()));
    for (TableSample sample : busiestFirst) {
      Table table = sample.table();
      for (ColumnSample column : keyColumns(sample)) {
        JoinEdge join =
            toParents.stream()
                .filter(
                    it ->
                        it.left().equals(table.name())
                            && it.leftColumns().equals(List.of(column.name())))
                .findFirst()
                .orElse(null);
        TableSample parent = join == null ? null : samples.get(join.right());
        ColumnSample parentKey =
            join == null || parent == null
                ? null
                : parent.column(join.rightColumns().get(0)).orElse(null);
        double parentRows = parent == null ? 0 : parent.tableRows();
        tables
            .lookUp(
                table,
                deadline,
                (transaction, source) ->
                    counter.count(transaction, source, table, column, parentKey, parentRows))
            .ifPresent(
                counted ->
                    samples.computeIfPresent(table.name(), (name, old) -> old.with(counted)));
      }
    }
    return snapshot.with(List.copyOf(samples.values()));
  }

  /** Returns the columns that still need counts: those that joins or indexes look rows up by. */
  private List<ColumnSample> keyColumns(TableSample sample) {
    Table table = sample.table();
    Set<List<String>> joined =
        usage.joins().stream()
            .flatMap(join -> Stream.of(join, join.reversed()))
            .filter(join -> join.left().equals(table.name()))
            .map(JoinEdge::leftColumns)
            .collect(Collectors.toSet());
    return sample.columns().stream()
        .filter(
            it ->
                !sample.complete() && it.counts().isEmpty() && !table.isUnique(List.of(it.name())))
        .filter(
            it ->
                joined.contains(List.of(it.name()))
                    || (table.isIndexed(it.name())
                        && it.kind() != Table.Kind.TIME
                        && usage.of(table.name()).filtered().contains(it.name())))
        .toList();
  }
}
