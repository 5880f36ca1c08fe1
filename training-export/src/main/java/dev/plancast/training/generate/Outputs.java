package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.training.generate.Query.Origin;
import dev.plancast.training.workload.Literals;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finishes a block as a query: projections, aggregates, sorts and limits. For one thread. */
record Outputs(Dice dice) {

  private static final List<Integer> LIMITS = List.of(1, 1, 3, 5, 10, 10, 20, 50, 100, 1000);

  /**
   * Draws a query over a block.
   *
   * @param plainShare how often it only projects columns
   */
  Query finish(Block block, double plainShare, Origin origin) {
    if (dice.chance(plainShare)) {
      return Query.of(block.select(projection(block)), origin);
    }
    return switch (dice.index(30, 22, 22, 8, 8, 10)) {
      case 0 -> Query.of(block.select(aggregate(block)), origin);
      case 1 -> grouped(block, "", origin);
      case 2 -> limited(sorted(block, origin));
      case 3 -> sorted(block, origin);
      case 4 -> limited(Query.of(block.select(projection(block)), origin));
      default -> Query.of(block.select("DISTINCT " + keys(block)), origin);
    };
  }

  Query limited(Query query) {
    return query.limitedTo(dice.pick(LIMITS));
  }

  Query grouped(Block block, String having, Origin origin) {
    String keys = keys(block);
    String sql =
        block.select(keys + ", " + aggregate(block) + " AS measure") + " GROUP BY " + keys + having;
    if (dice.chance(0.6)) {
      return Query.of(sql, origin);
    }
    Query ranked = Query.of(sql + " ORDER BY measure DESC", origin);
    return dice.chance(0.6) ? limited(ranked) : ranked;
  }

  String projection(Block block) {
    List<String> columns = block.columns(column -> true);
    if (columns.isEmpty()) {
      return "1";
    }
    int count = dice.chance(0.1) ? columns.size() : dice.between(1, 3);
    return Stream.generate(() -> dice.pick(columns))
        .limit(Math.min(count, 100))
        .distinct()
        .collect(Collectors.joining(", "));
  }

  String aggregate(Block block) {
    List<String> numbers = block.columns(Literals::isArithmetic);
    if (numbers.isEmpty() || dice.chance(0.5)) {
      return dice.chance(0.85) ? "count(*)" : "count(DISTINCT " + key(block) + ")";
    }
    return dice.pick(List.of("sum", "avg", "min", "max")) + "(" + dice.pick(numbers) + ")";
  }

  /** Draws something to sort or group by, which is a constant if no column will do. */
  String key(Block block) {
    List<String> columns = block.columns(column -> column.kind() != Table.Kind.OTHER);
    return columns.isEmpty() ? "0 + 0" : dice.pick(columns);
  }

  private String keys(Block block) {
    return dice.chance(0.75) ? key(block) : key(block) + ", " + key(block);
  }

  private Query sorted(Block block, Origin origin) {
    return Query.of(
        block.select(projection(block))
            + " ORDER BY "
            + key(block)
            + (dice.chance(0.5) ? " DESC" : ""),
        origin);
  }
}
