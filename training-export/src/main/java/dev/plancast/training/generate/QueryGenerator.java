package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.generate.TrainingQuery.Origin;
import dev.plancast.training.placeholder.Placeholders;
import dev.plancast.training.workload.ConditionText;
import dev.plancast.training.workload.LoggedStatement;
import dev.plancast.training.workload.Workload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** An endless, seeded mix of training queries, most of them near the log. For one thread. */
public final class QueryGenerator {

  /** Reading the whole of a table with more rows takes longer than most labels are worth. */
  private static final double LARGE_TABLE_ROWS = 300_000;

  /** The share of queries on a large table that read only a range of one of its indexes. */
  private static final double BOUNDED_SHARE = 0.6;

  /** A log with fewer statements says little about what else will be run. */
  private static final double TRUSTED_LOG = 30;

  private final Snapshot snapshot;
  private final JoinGraph graph;
  private final List<Table> tables;
  private final RandomChoices random;
  private final Deque<TrainingQuery> logged;
  private final List<LoggedStatement> shapes;
  private final JoinWalker walker;
  private final Filters filters;
  private final Placeholders placeholders;
  private final Blocks blocks;
  private final Outputs outputs;

  /** Makes a generator. The snapshot must hold a table. */
  public QueryGenerator(Snapshot snapshot, Workload workload, JoinGraph graph, long seed) {
    this.snapshot = snapshot;
    random = new RandomChoices(new SplittableRandom(seed));
    this.graph = graph;
    logged = new ArrayDeque<>(inTurns(workload.statements()));
    shapes = workload.statements().stream().filter(shape -> !shape.tables().isEmpty()).toList();
    LoggedFilters log = new LoggedFilters(workload);
    Set<TableName> partitions =
        snapshot.catalog().tables().stream()
            .flatMap(table -> table.partitions().stream())
            .collect(Collectors.toSet());
    tables =
        snapshot.catalog().tables().stream()
            .filter(table -> !partitions.contains(table.name()))
            .toList();
    walker = new JoinWalker(graph, log, tables, random);
    placeholders = new Placeholders(snapshot, new SplittableRandom(~seed));
    filters = new Filters(new FilterValues(snapshot, graph, log, random), random);
    blocks = new Blocks(snapshot, log, filters, random);
    outputs = new Outputs(random);
  }

  /** Returns the next of the log's own statements, until all have been returned. */
  public Optional<TrainingQuery> nextLogged() {
    return Optional.ofNullable(logged.poll());
  }

  /** Returns a query that isn't in the log. */
  public TrainingQuery next() {
    double trust = Math.min(1, shapes.size() / TRUSTED_LOG);
    return switch (random.pick(List.of(Origin.values()), origin -> share(origin, trust))) {
      case LOGGED, REFRESHED -> refreshed(random.pick(shapes));
      case RECOMBINED -> recombined(random.pick(shapes));
      case RANDOM -> random();
      case EASY -> easy();
      case NESTED -> nested();
      case HEAVY -> heavy();
      case PARTIAL -> partial();
      case INDEX_WALK ->
          new IndexWalks(snapshot, blocks, outputs, random)
              .draw(largerOfTwo())
              .orElseGet(this::easy);
      case COSTLY ->
          new CostlyValues(snapshot, blocks, new ExpressionFilters(random), outputs, random)
              .draw(tables)
              .orElseGet(this::easy);
      case RECURSIVE ->
          new RecursiveQueries(snapshot, graph, outputs, random).draw(walker.start().root());
      case SET_FUNCTION ->
          new SetFunctions(snapshot, outputs, random)
              .draw(
                  blocks.bounded(
                      walker.start(), random.logUniform(10, 30_000), random.index(2, 1), 0.3));
    };
  }

  /** Returns the percentage of queries of an origin, given how far the log can be trusted. */
  private static double share(Origin origin, double trust) {
    return switch (origin) {
      case LOGGED -> 0;
      case REFRESHED -> 14 * trust;
      case RECOMBINED -> 32 * trust;
      case RANDOM -> 11 + 25 * (1 - trust);
      case EASY -> 12;
      case NESTED -> 8;
      case HEAVY -> 3;
      case PARTIAL, INDEX_WALK -> 6;
      case COSTLY -> 4;
      case RECURSIVE, SET_FUNCTION -> 2;
    };
  }

  /** Orders the log with one statement of each shape first, in case there isn't time for all. */
  private static List<TrainingQuery> inTurns(List<LoggedStatement> statements) {
    Map<String, Integer> seen = new HashMap<>();
    Map<Integer, List<TrainingQuery>> turns = new TreeMap<>();
    for (LoggedStatement statement : statements) {
      String shape = shape(statement);
      statement
          .sql()
          .ifPresent(
              sql ->
                  turns
                      .computeIfAbsent(
                          seen.merge(shape, 1, Integer::sum), turn -> new ArrayList<>())
                      .add(new TrainingQuery(sql, statement.limit(), Origin.LOGGED, shape)));
    }
    return turns.values().stream().flatMap(List::stream).toList();
  }

  private static String shape(LoggedStatement statement) {
    String text =
        statement.fill(
            filter -> FilterSql.columns(filter.predicate()).distinct().toList().toString());
    return Integer.toHexString(ConditionText.shape(text).hashCode());
  }

  /** Draws filters. A query on a large table often gets one that keeps it cheap to label. */
  private Block filtered(JoinedTables tree, int count, double logShare) {
    TableName largest = largest(tree);
    return rows(largest) > LARGE_TABLE_ROWS && random.chance(BOUNDED_SHARE)
        ? blocks.bounded(
            tree.from(largest),
            random.logUniform(20, LARGE_TABLE_ROWS / 3),
            Math.max(0, count - 1),
            logShare)
        : blocks.filter(tree, count, logShare);
  }

  private TableName largest(JoinedTables tree) {
    return Collections.max(tree.tables(), Comparator.comparingDouble(this::rows));
  }

  private TableName largerOfTwo() {
    return Collections.max(
        List.of(walker.start().root(), walker.start().root()),
        Comparator.comparingDouble(this::rows));
  }

  private double rows(TableName table) {
    return snapshot.catalog().find(table).orElseThrow().rows();
  }

  private TrainingQuery partial() {
    JoinedTables tree = walker.walk(1 + random.index(6, 4, 1));
    return new PartialReads(outputs, random)
        .draw(
            blocks.filter(tree, random.index(3, 5, 2), 0.4),
            blocks.filter(tree, random.index(3, 5, 2), 0.4));
  }

  private TrainingQuery refreshed(LoggedStatement shape) {
    Map<List<Object>, CandidateRows> rows = new HashMap<>();
    String sql =
        shape.fill(
            filter -> {
              TableName table = filter.table().name();
              CandidateRows passing =
                  rows.computeIfAbsent(
                      List.of(filter.alias(), table),
                      key -> new CandidateRows(snapshot, table, random));
              return FilterSql.sql(
                  filters.draw(passing, filter::predicate, random.chance(0.6)), filter.alias());
            });
    return new TrainingQuery(
        shape.sql().isPresent() ? sql : placeholders.fill(sql),
        shape.limit(),
        Origin.REFRESHED,
        shape(shape));
  }

  private TrainingQuery recombined(LoggedStatement shape) {
    JoinedTables tree = walker.retrace(shape);
    tree =
        switch (random.index(30, 20, 7, 15, 28)) {
          case 0 -> tree;
          case 1 -> walker.grow(tree);
          case 2 -> tree.withoutLast();
          case 3 -> walker.grow(tree.withoutLast());
          default -> walker.walk(random.between(2, 5));
        };
    int count = Math.max(1, random.pick(shapes).filters().size() + random.index(1, 3, 1) - 1);
    return outputs.finish(filtered(tree, count, 0.9), 0.8, Origin.RECOMBINED);
  }

  private TrainingQuery random() {
    JoinedTables tree = walker.walk(1 + random.index(15, 30, 28, 17, 7, 3));
    return outputs.finish(filtered(tree, random.between(1, 4), 0.2), 0.55, Origin.RANDOM);
  }

  private TrainingQuery easy() {
    Block block =
        random.chance(0.6)
            ? blocks.lookUp(walker.walk(1 + random.index(4, 4, 2)))
            : filtered(walker.walk(1 + random.index(3, 1)), random.index(2, 5, 2), 0.2);
    return outputs.finish(block, 0.45, Origin.EASY);
  }

  private TrainingQuery nested() {
    JoinedTables walked = walker.walk(1 + random.index(2, 6, 3));
    // Both blocks must list the tables in one order.
    JoinedTables tree = random.chance(BOUNDED_SHARE) ? walked.from(largest(walked)) : walked;
    Supplier<Block> block =
        () ->
            tree.root().equals(largest(tree))
                ? filtered(tree, random.between(1, 3), 0.5)
                : blocks.filter(tree, random.between(1, 3), 0.5);
    return new NestedShapes(outputs, random).draw(block.get(), block.get());
  }

  private TrainingQuery heavy() {
    JoinedTables tree =
        shapes.isEmpty() || random.chance(0.5)
            ? walker.walk(random.between(1, 3))
            : walker.retrace(random.pick(shapes)).withoutLast();
    return outputs.finish(
        filtered(walker.fanOut(tree), random.index(1, 3, 3, 2), 0.7), 0.6, Origin.HEAVY);
  }
}
