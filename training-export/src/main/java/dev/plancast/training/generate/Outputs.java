package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.training.generate.TrainingQuery.Origin;
import dev.plancast.training.workload.ColumnLiterals;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finishes a block as a query: projections, aggregates, sorts and limits. For one thread. */
record Outputs(RandomChoices random) {

  private static final List<Integer> LIMITS = List.of(1, 1, 3, 5, 10, 10, 20, 50, 100, 1000);

  /**
   * Draws a query over a block.
   *
   * @param plainShare how often it only projects columns
   */
  TrainingQuery finish(Block block, double plainShare, Origin origin) {
    if (random.chance(plainShare)) {
      return TrainingQuery.of(block.select(projection(block)), origin);
    }
    return switch (random.index(30, 22, 22, 8, 8, 10)) {
      case 0 -> TrainingQuery.of(block.select(aggregate(block)), origin);
      case 1 -> grouped(block, "", origin);
      case 2 -> limited(sorted(block, origin));
      case 3 -> sorted(block, origin);
      case 4 -> limited(TrainingQuery.of(block.select(projection(block)), origin));
      default -> TrainingQuery.of(block.select("DISTINCT " + keys(block)), origin);
    };
  }

  TrainingQuery limited(TrainingQuery query) {
    return query.limitedTo(random.pick(LIMITS));
  }

  TrainingQuery grouped(Block block, String having, Origin origin) {
    String keys = keys(block);
    String sql =
        block.select(keys + ", " + aggregate(block) + " AS measure") + " GROUP BY " + keys + having;
    if (random.chance(0.6)) {
      return TrainingQuery.of(sql, origin);
    }
    TrainingQuery ranked = TrainingQuery.of(sql + " ORDER BY measure DESC", origin);
    return random.chance(0.6) ? limited(ranked) : ranked;
  }

  String projection(Block block) {
    List<String> columns = block.columns(column -> true);
    if (columns.isEmpty()) {
      return "1";
    }
    int count = random.chance(0.1) ? columns.size() : random.between(1, 3);
    return Stream.generate(() -> random.pick(columns))
        .limit(Math.min(count, 100))
        .distinct()
        .collect(Collectors.joining(", "));
  }

  String aggregate(Block block) {
    List<String> numbers = block.columns(ColumnLiterals::isArithmetic);
    if (numbers.isEmpty() || random.chance(0.5)) {
      return random.chance(0.85) ? "count(*)" : "count(DISTINCT " + key(block) + ")";
    }
    return random.pick(List.of("sum", "avg", "min", "max")) + "(" + random.pick(numbers) + ")";
  }

  /** Draws something to sort or group by, which is a constant if no column will do. */
  String key(Block block) {
    List<String> columns = block.columns(column -> column.kind() != Table.Kind.OTHER);
    return columns.isEmpty() ? "0 + 0" : random.pick(columns);
  }

  private String keys(Block block) {
    return random.chance(0.75) ? key(block) : key(block) + ", " + key(block);
  }

  private TrainingQuery sorted(Block block, Origin origin) {
    return TrainingQuery.of(
        block.select(projection(block))
            + " ORDER BY "
            + key(block)
            + (random.chance(0.5) ? " DESC" : ""),
        origin);
  }
}
