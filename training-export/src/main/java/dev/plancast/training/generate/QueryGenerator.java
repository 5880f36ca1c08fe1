package dev.plancast.training.generate;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.generate.TrainingQuery.Origin;
import dev.plancast.training.workload.LoggedStatement;
import dev.plancast.training.workload.Workload;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** An endless, seeded mix of training queries, most of them near the log. For one thread. */
public final class QueryGenerator {

  /** A log with fewer statements says little about what else will be run. */
  private static final double TRUSTED_LOG = 30;

  private final Grammar grammar;
  private final RandomChoices random;
  private final JoinWalker walker;
  private final Blocks blocks;
  private final Deque<TrainingQuery> logged;
  private final List<LoggedStatement> shapes;

  /** Makes a generator. The snapshot must hold a table. */
  public QueryGenerator(Snapshot snapshot, Workload workload, JoinGraph graph, long seed) {
    grammar = new Grammar(snapshot, workload, graph, seed);
    random = grammar.random;
    walker = grammar.walker;
    blocks = grammar.blocks;
    logged = new ArrayDeque<>(inTurns(workload.statements()));
    shapes = workload.statements().stream().filter(shape -> !shape.tables().isEmpty()).toList();
  }

  /** Returns the next of the log's own statements, until all have been returned. */
  public Optional<TrainingQuery> nextLogged() {
    return Optional.ofNullable(logged.poll());
  }

  /** Returns a query that isn't in the log. */
  public TrainingQuery next() {
    double trust = Math.min(1, shapes.size() / TRUSTED_LOG);
    Origin origin = random.pick(List.of(Origin.values()), it -> share(it, trust));
    return switch (origin) {
      case LOGGED, REFRESHED -> refreshed(random.pick(shapes));
      case RECOMBINED -> plain(origin, 0.8, () -> recombined(random.pick(shapes)));
      case RANDOM -> plain(origin, 0.55, this::randomJoin);
      case EASY -> plain(origin, 0.45, this::easy);
      case HEAVY -> plain(origin, 0.6, this::heavy);
      case INDEX_WALK ->
          plain(origin, 0, () -> new IndexWalks(grammar).draw().orElseGet(this::easy));
      case NESTED -> of(grammar.query(), origin);
    };
  }

  /** Finishes some tables and filters with none of the grammar's rarer forms. */
  private TrainingQuery plain(Origin origin, double onlyProjecting, Supplier<Select> select) {
    return of(grammar.query(0, () -> grammar.queries.over(select.get(), onlyProjecting)), origin);
  }

  private static TrainingQuery of(DrawnQuery query, Origin origin) {
    return new TrainingQuery(query.sql(), query.limit(), origin);
  }

  /** Returns the percentage of queries of an origin, given how far the log can be trusted. */
  private static double share(Origin origin, double trust) {
    return switch (origin) {
      case LOGGED -> 0;
      case REFRESHED -> 14 * trust;
      case RECOMBINED -> 32 * trust;
      case RANDOM -> 11 + 25 * (1 - trust);
      case EASY -> 12;
      case HEAVY -> 3;
      case INDEX_WALK -> 4;
      case NESTED -> 24;
    };
  }

  /** Orders the log with one statement of each shape first, in case there isn't time for all. */
  private static List<TrainingQuery> inTurns(List<LoggedStatement> statements) {
    Map<String, Integer> seen = new HashMap<>();
    Map<Integer, List<TrainingQuery>> turns = new TreeMap<>();
    for (LoggedStatement statement : statements) {
      String shape = shape(statement);
      turns
          .computeIfAbsent(seen.merge(shape, 1, Integer::sum), turn -> new ArrayList<>())
          .add(new TrainingQuery(statement.sql(), statement.limit(), Origin.LOGGED, shape));
    }
    return turns.values().stream().flatMap(List::stream).toList();
  }

  private static String shape(LoggedStatement statement) {
    String text =
        statement.fill(
            filter -> FilterSql.columns(filter.predicate()).distinct().toList().toString());
    return Integer.toHexString(SqlTokens.of(text).shape().hashCode());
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
                      key -> new CandidateRows(grammar.snapshot, table, random));
              return FilterSql.sql(
                  grammar.filters.draw(passing, filter::predicate, random.chance(0.6)),
                  filter.alias());
            });
    return new TrainingQuery(sql, shape.limit(), Origin.REFRESHED, shape(shape));
  }

  private Select recombined(LoggedStatement shape) {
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
    return blocks.filtered(tree, count, 0.9);
  }

  private Select randomJoin() {
    JoinedTables tree = walker.walk(1 + random.index(15, 30, 28, 17, 7, 3));
    return blocks.filtered(tree, random.between(1, 4), 0.2);
  }

  private Select easy() {
    return random.chance(0.6)
        ? blocks.lookUp(walker.walk(1 + random.index(4, 4, 2)))
        : blocks.filtered(walker.walk(1 + random.index(3, 1)), random.index(2, 5, 2), 0.2);
  }

  private Select heavy() {
    JoinedTables tree =
        shapes.isEmpty() || random.chance(0.5)
            ? walker.walk(random.between(1, 3))
            : walker.retrace(random.pick(shapes)).withoutLast();
    return blocks.filtered(walker.fanOut(tree), random.index(1, 3, 3, 2), 0.7);
  }
}
