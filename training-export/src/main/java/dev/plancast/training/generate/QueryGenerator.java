package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.generate.Query.Origin;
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
  private final Dice dice;
  private final Deque<Query> logged;
  private final List<LoggedStatement> shapes;
  private final JoinWalker walker;
  private final Filters filters;
  private final Placeholders placeholders;
  private final Blocks blocks;
  private final Outputs outputs;

  /** Makes a generator. The snapshot must hold a table. */
  public QueryGenerator(Snapshot snapshot, Workload workload, JoinGraph graph, long seed) {
    this.snapshot = snapshot;
    dice = new Dice(new SplittableRandom(seed));
    this.graph = graph;
    logged = new ArrayDeque<>(inTurns(workload.statements()));
    shapes = workload.statements().stream().filter(shape -> !shape.tables().isEmpty()).toList();
    LogHabits habits = new LogHabits(workload);
    Set<TableName> partitions =
        snapshot.catalog().tables().stream()
            .flatMap(table -> table.partitions().stream())
            .collect(Collectors.toSet());
    tables =
        snapshot.catalog().tables().stream()
            .filter(table -> !partitions.contains(table.name()))
            .toList();
    walker = new JoinWalker(graph, habits, tables, dice);
    placeholders = new Placeholders(snapshot, new SplittableRandom(~seed));
    filters = new Filters(new FilterValues(snapshot, graph, habits, dice), dice);
    blocks = new Blocks(snapshot, habits, filters, dice);
    outputs = new Outputs(dice);
  }

  /** Returns the next of the log's own statements, until all have been returned. */
  public Optional<Query> nextLogged() {
    return Optional.ofNullable(logged.poll());
  }

  /** Returns a query that isn't in the log. */
  public Query next() {
    double trust = Math.min(1, shapes.size() / TRUSTED_LOG);
    return switch (dice.pick(List.of(Origin.values()), origin -> share(origin, trust))) {
      case LOGGED, REFRESHED -> refreshed(dice.pick(shapes));
      case RECOMBINED -> recombined(dice.pick(shapes));
      case RANDOM -> random();
      case EASY -> easy();
      case NESTED -> nested();
      case HEAVY -> heavy();
      case PARTIAL -> partial();
      case INDEX_WALK ->
          new IndexWalks(snapshot, blocks, outputs, dice).draw(largerOfTwo()).orElseGet(this::easy);
      case COSTLY ->
          new CostlyValues(snapshot, blocks, new ExpressionFilters(dice), outputs, dice)
              .draw(tables)
              .orElseGet(this::easy);
      case RECURSIVE ->
          new RecursiveQueries(snapshot, graph, outputs, dice).draw(walker.start().root());
      case SET_FUNCTION ->
          new SetFunctions(snapshot, outputs, dice)
              .draw(
                  blocks.bounded(
                      walker.start(), dice.logUniform(10, 30_000), dice.index(2, 1), 0.3));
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
  private static List<Query> inTurns(List<LoggedStatement> statements) {
    Map<String, Integer> seen = new HashMap<>();
    Map<Integer, List<Query>> turns = new TreeMap<>();
    for (LoggedStatement statement : statements) {
      String shape = shape(statement);
      statement
          .sql()
          .ifPresent(
              sql ->
                  turns
                      .computeIfAbsent(
                          seen.merge(shape, 1, Integer::sum), turn -> new ArrayList<>())
                      .add(new Query(sql, statement.limit(), Origin.LOGGED, shape)));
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
    return rows(largest) > LARGE_TABLE_ROWS && dice.chance(BOUNDED_SHARE)
        ? blocks.bounded(
            tree.from(largest),
            dice.logUniform(20, LARGE_TABLE_ROWS / 3),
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

  private Query partial() {
    JoinedTables tree = walker.walk(1 + dice.index(6, 4, 1));
    return new PartialReads(outputs, dice)
        .draw(
            blocks.filter(tree, dice.index(3, 5, 2), 0.4),
            blocks.filter(tree, dice.index(3, 5, 2), 0.4));
  }

  private Query refreshed(LoggedStatement shape) {
    Map<List<Object>, Candidates> rows = new HashMap<>();
    String sql =
        shape.fill(
            filter -> {
              TableName table = filter.table().name();
              Candidates passing =
                  rows.computeIfAbsent(
                      List.of(filter.alias(), table), key -> new Candidates(snapshot, table, dice));
              return FilterSql.sql(
                  filters.draw(passing, filter::predicate, dice.chance(0.6)), filter.alias());
            });
    return new Query(
        shape.sql().isPresent() ? sql : placeholders.fill(sql),
        shape.limit(),
        Origin.REFRESHED,
        shape(shape));
  }

  private Query recombined(LoggedStatement shape) {
    JoinedTables tree = walker.retrace(shape);
    tree =
        switch (dice.index(30, 20, 7, 15, 28)) {
          case 0 -> tree;
          case 1 -> walker.grow(tree);
          case 2 -> tree.withoutLast();
          case 3 -> walker.grow(tree.withoutLast());
          default -> walker.walk(dice.between(2, 5));
        };
    int count = Math.max(1, dice.pick(shapes).filters().size() + dice.index(1, 3, 1) - 1);
    return outputs.finish(filtered(tree, count, 0.9), 0.8, Origin.RECOMBINED);
  }

  private Query random() {
    JoinedTables tree = walker.walk(1 + dice.index(15, 30, 28, 17, 7, 3));
    return outputs.finish(filtered(tree, dice.between(1, 4), 0.2), 0.55, Origin.RANDOM);
  }

  private Query easy() {
    Block block =
        dice.chance(0.6)
            ? blocks.lookUp(walker.walk(1 + dice.index(4, 4, 2)))
            : filtered(walker.walk(1 + dice.index(3, 1)), dice.index(2, 5, 2), 0.2);
    return outputs.finish(block, 0.45, Origin.EASY);
  }

  private Query nested() {
    JoinedTables walked = walker.walk(1 + dice.index(2, 6, 3));
    // Both blocks must list the tables in one order.
    JoinedTables tree = dice.chance(BOUNDED_SHARE) ? walked.from(largest(walked)) : walked;
    Supplier<Block> block =
        () ->
            tree.root().equals(largest(tree))
                ? filtered(tree, dice.between(1, 3), 0.5)
                : blocks.filter(tree, dice.between(1, 3), 0.5);
    return new NestedShapes(outputs, dice).draw(block.get(), block.get());
  }

  private Query heavy() {
    JoinedTables tree =
        shapes.isEmpty() || dice.chance(0.5)
            ? walker.walk(dice.between(1, 3))
            : walker.retrace(dice.pick(shapes)).withoutLast();
    return outputs.finish(
        filtered(walker.fanOut(tree), dice.index(1, 3, 3, 2), 0.7), 0.6, Origin.HEAVY);
  }
}
