package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.generate.Query.Origin;
import dev.plancast.training.placeholder.Placeholders;
import dev.plancast.training.workload.LoggedStatement;
import dev.plancast.training.workload.Workload;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** An endless, seeded mix of training queries, most of them near the log. For one thread. */
public final class QueryGenerator {

  private final Snapshot snapshot;
  private final Dice dice;
  private final Deque<Query> logged = new ArrayDeque<>();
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
    for (LoggedStatement statement : workload.statements()) {
      statement
          .sql()
          .ifPresent(sql -> logged.add(new Query(sql, statement.limit(), Origin.LOGGED)));
    }
    shapes = workload.statements().stream().filter(shape -> !shape.tables().isEmpty()).toList();
    LogHabits habits = new LogHabits(workload);
    List<Table> tables = snapshot.catalog().tables();
    Set<TableName> partitions =
        tables.stream().flatMap(table -> table.partitions().stream()).collect(Collectors.toSet());
    walker =
        new JoinWalker(
            graph,
            habits,
            tables.stream().filter(table -> !partitions.contains(table.name())).toList(),
            dice);
    placeholders = new Placeholders(snapshot, new SplittableRandom(~seed));
    filters = new Filters(new Operands(snapshot, graph, habits, dice), dice);
    blocks = new Blocks(snapshot, habits, filters, dice);
    outputs = new Outputs(dice);
  }

  public Query next() {
    if (!logged.isEmpty() && dice.chance(0.4)) {
      return logged.remove();
    }
    // A log of a few statements says little about what else will be run.
    double trust = Math.min(1, shapes.size() / 30.0);
    return switch (dice.index(12 * trust, 44 * trust, 14 + 30 * (1 - trust), 16, 10, 4)) {
      case 0 -> refreshed(dice.pick(shapes));
      case 1 -> recombined(dice.pick(shapes));
      case 2 -> random();
      case 3 -> easy();
      case 4 -> nested();
      default -> heavy();
    };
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
              return Conditions.sql(
                  filters.draw(passing, filter::predicate, dice.chance(0.6)), filter.alias());
            });
    return new Query(placeholders.fill(sql), shape.limit(), Origin.REFRESHED);
  }

  private Query recombined(LoggedStatement shape) {
    JoinTree tree = walker.retrace(shape);
    tree =
        switch (dice.index(30, 20, 7, 15, 28)) {
          case 0 -> tree;
          case 1 -> walker.grow(tree);
          case 2 -> tree.withoutLast();
          case 3 -> walker.grow(tree.withoutLast());
          default -> walker.walk(dice.between(2, 5));
        };
    int count = Math.max(1, dice.pick(shapes).filters().size() + dice.index(1, 3, 1) - 1);
    return outputs.finish(blocks.filter(tree, count, 0.9), 0.8, Origin.RECOMBINED);
  }

  private Query random() {
    JoinTree tree = walker.walk(1 + dice.index(15, 30, 28, 17, 7, 3));
    return outputs.finish(blocks.filter(tree, dice.between(1, 4), 0.2), 0.55, Origin.RANDOM);
  }

  private Query easy() {
    Block block =
        dice.chance(0.6)
            ? blocks.lookUp(walker.walk(1 + dice.index(4, 4, 2)))
            : blocks.filter(walker.walk(1 + dice.index(3, 1)), dice.index(2, 5, 2), 0.2);
    return outputs.finish(block, 0.45, Origin.EASY);
  }

  private Query nested() {
    JoinTree tree = walker.walk(1 + dice.index(2, 6, 3));
    return new NestedShapes(outputs, dice)
        .draw(
            blocks.filter(tree, dice.between(1, 3), 0.5),
            blocks.filter(tree, dice.between(1, 2), 0.5));
  }

  private Query heavy() {
    JoinTree tree =
        shapes.isEmpty() || dice.chance(0.5)
            ? walker.walk(dice.between(1, 3))
            : walker.retrace(dice.pick(shapes)).withoutLast();
    return outputs.finish(
        blocks.filter(walker.fanOut(tree), dice.index(1, 3, 3, 2), 0.7), 0.6, Origin.HEAVY);
  }
}
