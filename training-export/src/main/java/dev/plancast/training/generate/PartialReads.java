package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.training.generate.TrainingQuery.Origin;
import java.util.List;

/**
 * Queries whose plans run only in part, each beside its like that runs in full: subqueries that
 * stop at a row, branches that aren't reached, and limits over what does or doesn't stream. For one
 * thread.
 */
record PartialReads(Outputs outputs, RandomChoices random) {
  /**
   * Draws a query over a block.
   *
   * @param twin the same tables under other filters
   */
  TrainingQuery draw(Block block, Block twin) {
    boolean joined = block.sources().size() > 1;
    return switch (random.index(4, 3, 4, 0.5, 3, 2, 2, joined ? 4 : 0, joined ? 3 : 0)) {
      case 0 -> query(exists(block, twin));
      case 1 -> query(branches(block, twin));
      case 2 -> limited(window(block));
      case 3 -> query(block.select(outputs.aggregate(block))).limitedTo(0);
      case 4 -> commonTable(block);
      case 5 -> limited(unionAll(block, twin));
      case 6 -> limited(groups(block));
      case 7 -> limited(existsForEachRow(block));
      default -> limited(firstRowsOfEach(block));
    };
  }

  private String exists(Block block, Block twin) {
    String test = "EXISTS (" + block.select("1") + ")";
    return switch (random.index(5, 1, 2, 2)) {
      case 0 -> "SELECT " + test;
      case 1 -> "SELECT NOT " + test;
      case 2 -> twin.select(outputs.aggregate(twin), (random.chance(0.5) ? "NOT " : "") + test);
      default -> "SELECT count(*) FROM (" + limited(block.select("1")).sql() + ") first_rows";
    };
  }

  private String branches(Block block, Block twin) {
    String test = (random.chance(0.5) ? "NOT " : "") + "EXISTS (" + block.select("1") + ")";
    String count = "(" + twin.select("count(*)") + ")";
    return switch (random.index(3, 2, 2, 1)) {
      case 0 -> "SELECT CASE WHEN " + test + " THEN " + count + " ELSE 0 END";
      case 1 -> "SELECT coalesce((" + block.select("1") + " LIMIT 1), " + count + ")";
      case 2 -> "SELECT " + test + " OR " + count + " > 0";
      default ->
          twin.select("count(*)", "now() " + (random.chance(0.7) ? "<" : ">") + " '2000-01-01'");
    };
  }

  private String window(Block block) {
    String key = indexedKey(block);
    String function =
        switch (random.index(3, 2, 2, 3, 2)) {
          case 0 -> "row_number() OVER (ORDER BY " + key + ")";
          case 1 -> "row_number() OVER ()";
          case 2 -> "lag(" + outputs.key(block) + ") OVER (ORDER BY " + key + ")";
          case 3 -> "count(*) OVER ()";
          default -> "count(*) OVER (PARTITION BY " + key + ")";
        };
    return block.select(outputs.projection(block) + ", " + function);
  }

  private TrainingQuery commonTable(Block block) {
    String with =
        "WITH part AS MATERIALIZED (" + block.select(outputs.key(block) + " AS item") + ") ";
    return switch (random.index(5, 1, 1, 1)) {
      case 0 -> limited(with + "SELECT * FROM part");
      case 1 -> limited(with + "SELECT * FROM part ORDER BY item");
      case 2 -> query(with + "SELECT EXISTS (SELECT 1 FROM part)");
      default -> query(with + "SELECT count(*) FROM part");
    };
  }

  private String unionAll(Block block, Block twin) {
    String key = outputs.key(block);
    return block.select(key) + (random.chance(0.85) ? " UNION ALL " : " UNION ") + twin.select(key);
  }

  private String groups(Block block) {
    String key = indexedKey(block);
    return random.chance(0.6)
        ? block.select(key + ", count(*)") + " GROUP BY 1 ORDER BY 1"
        : block.select("DISTINCT " + key);
  }

  /** In the select list, EXISTS stays a subplan and doesn't become a join. */
  private String existsForEachRow(Block block) {
    Block rest = block.withoutLast();
    String each = block.onlyLast().select("1", block.last().on());
    return rest.select(outputs.projection(rest) + ", EXISTS (" + each + ")");
  }

  private String firstRowsOfEach(Block block) {
    Block rest = block.withoutLast();
    Block inner = block.onlyLast();
    String each =
        inner.select(outputs.key(inner) + " AS item", block.last().on())
            + (random.chance(0.6) ? " ORDER BY 1 DESC" : "")
            + " LIMIT "
            + random.between(1, 3);
    return "SELECT "
        + outputs.projection(rest)
        + ", first_rows.item"
        + rest.from()
        + " CROSS JOIN LATERAL ("
        + each
        + ") first_rows"
        + rest.where();
  }

  /** Draws a column that an index can give in order, where there is one. */
  private String indexedKey(Block block) {
    Table table = block.sources().get(0).table();
    List<String> indexed =
        block
            .onlyFirst()
            .columns(it -> it.kind() != Table.Kind.OTHER && table.isIndexed(it.name()));
    return indexed.isEmpty() || random.chance(0.2) ? outputs.key(block) : random.pick(indexed);
  }

  private TrainingQuery limited(String sql) {
    return outputs.limited(query(sql));
  }

  private static TrainingQuery query(String sql) {
    return TrainingQuery.of(sql, Origin.PARTIAL);
  }
}
