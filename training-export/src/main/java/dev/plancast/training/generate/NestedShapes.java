package dev.plancast.training.generate;

import dev.plancast.training.generate.Block.Source;
import dev.plancast.training.generate.TrainingQuery.Origin;
import dev.plancast.training.workload.ColumnLiterals;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The shapes beyond select, project and join. For one thread. */
record NestedShapes(Outputs outputs, RandomChoices random) {

  /**
   * Draws a query over a block.
   *
   * @param twin the same tables under other filters
   */
  TrainingQuery draw(Block block, Block twin) {
    boolean joined = block.sources().size() > 1;
    return switch (joined ? random.index(2, 2, 2, 2, 4, 3, 4, 3, 1) : random.index(1, 1, 1, 1)) {
      case 0 ->
          outputs.grouped(
              block, " HAVING count(*) > " + random.pick(List.of(1, 2, 5, 20, 100)), Origin.NESTED);
      case 1 -> query(window(block));
      case 2 -> query(setOperation(block, twin));
      case 3 -> query(againstAggregate(block, twin));
      case 4 -> query(exists(block));
      case 5 -> query(in(block));
      case 6 -> query(outerJoin(block));
      case 7 -> query(joinedSummary(block));
      default -> query(correlated(block));
    };
  }

  private String window(Block block) {
    String function = random.pick(List.of("row_number()", "rank()", "count(*)"));
    String ranked =
        block.select(
            outputs.key(block)
                + " AS item, "
                + function
                + " OVER (PARTITION BY "
                + outputs.key(block)
                + " ORDER BY "
                + outputs.key(block)
                + ") AS place");
    return random.chance(0.5)
        ? ranked
        : "SELECT * FROM (" + ranked + ") ranked WHERE place <= " + random.between(1, 5);
  }

  private String setOperation(Block block, Block twin) {
    String key = outputs.key(block);
    return block.select(key)
        + random.pick(List.of(" UNION ", " UNION ALL ", " INTERSECT ", " EXCEPT "))
        + twin.select(key);
  }

  private String againstAggregate(Block block, Block twin) {
    List<String> numbers = block.onlyLast().columns(ColumnLiterals::isArithmetic);
    if (numbers.isEmpty()) {
      return window(block);
    }
    String number = random.pick(numbers);
    boolean average = random.chance(0.6);
    String bar = twin.onlyLast().select((average ? "avg(" : "max(") + number + ")");
    return block.select(
        outputs.projection(block), number + (average ? " > (" : " = (") + bar + ")");
  }

  private String exists(Block block) {
    String test = random.chance(0.6) ? "EXISTS (" : "NOT EXISTS (";
    return outer(block, test + block.onlyLast().select("1", block.last().on()) + ")");
  }

  private String in(Block block) {
    Source inner = block.last();
    return outer(
        block,
        "("
            + String.join(", ", inner.parentKeys())
            + (random.chance(0.85) ? ") IN (" : ") NOT IN (")
            + block.onlyLast().select(String.join(", ", inner.keys()))
            + ")");
  }

  private String outerJoin(Block block) {
    Block rest = block.withoutLast();
    Source inner = block.last();
    int form = random.index(6, 3, 1);
    return "SELECT "
        + outputs.projection(rest)
        + ", "
        + outputs.key(block.onlyLast())
        + rest.from()
        + (form == 2 ? " FULL JOIN " : " LEFT JOIN ")
        + inner.relation()
        + " ON "
        + inner.onAndFilters()
        + (form == 1 ? rest.where(inner.keys().get(0) + " IS NULL") : rest.where());
  }

  private String joinedSummary(Block block) {
    Block rest = block.withoutLast();
    Source inner = block.last();
    String keys = String.join(", ", inner.keys());
    List<String> names = IntStream.range(0, inner.keys().size()).mapToObj(i -> "key" + i).toList();
    String summary =
        block.onlyLast().select(keys + ", " + outputs.aggregate(block.onlyLast()))
            + " GROUP BY "
            + keys;
    String on =
        IntStream.range(0, names.size())
            .mapToObj(i -> "summary." + names.get(i) + " = " + inner.parentKeys().get(i))
            .collect(Collectors.joining(" AND "));
    return "WITH summary ("
        + String.join(", ", names)
        + ", measure) AS "
        + (random.chance(0.5) ? "MATERIALIZED (" : "(")
        + summary
        + ") SELECT "
        + outputs.projection(rest)
        + ", summary.measure"
        + rest.from()
        + " JOIN summary ON "
        + on
        + rest.where();
  }

  private String correlated(Block block) {
    Block rest = block.withoutLast();
    String each = block.onlyLast().select(outputs.aggregate(block.onlyLast()), block.last().on());
    return rest.select(outputs.projection(rest) + ", (" + each + ")");
  }

  private String outer(Block block, String condition) {
    Block rest = block.withoutLast();
    return rest.select(
        random.chance(0.8) ? outputs.projection(rest) : outputs.aggregate(rest), condition);
  }

  private static TrainingQuery query(String sql) {
    return TrainingQuery.of(sql, Origin.NESTED);
  }
}
