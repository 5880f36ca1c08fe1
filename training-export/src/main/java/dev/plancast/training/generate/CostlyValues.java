package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.generate.TrainingQuery.Origin;
import java.util.List;
import java.util.Optional;

/**
 * Queries whose time goes on large values and costly functions, in a filter, an output or a sort
 * key. For one thread.
 */
record CostlyValues(
    Snapshot snapshot,
    Blocks blocks,
    ExpressionFilters expressions,
    Outputs outputs,
    RandomChoices random) {
  private static final double USUAL_WIDTH = 16;

  /** A query reads up to about this many bytes of values, so that few time out. */
  private static final double MOST_BYTES = 2e7;

  /** Draws a query on one of the tables, with a leaning to the widest values. */
  Optional<TrainingQuery> draw(List<Table> tables) {
    List<Table> suitable =
        tables.stream().filter(table -> table.rows() > 0 && !columns(table).isEmpty()).toList();
    if (suitable.isEmpty()) {
      return Optional.empty();
    }
    Table table = random.pick(suitable, it -> Math.sqrt(widest(it)) * Math.log1p(it.rows()));
    Table.Column column = random.pick(columns(table), it -> width(table, it));
    double rows =
        random.logUniform(3, Math.max(10, Math.min(table.rows(), MOST_BYTES / widest(table))));
    Block block = blocks.bounded(JoinedTables.of(table.name()), rows, random.index(3, 1), 0.3);
    String word = expressions.word(new CandidateRows(snapshot, table.name(), random), column);
    return Optional.of(place(block, use(column, word)));
  }

  /** An expression that can be sorted, and a condition of the same cost. */
  private record Use(String value, String condition) {}

  private TrainingQuery place(Block block, Use use) {
    String key = outputs.key(block);
    return switch (random.index(5, 2, 1, 2, 1)) {
      case 0 -> query(block.select(random.chance(0.7) ? key : "count(*)", use.condition()));
      case 1 -> query(block.select(key + ", " + use.value()));
      // The server computes a costly output only for the rows that the limit keeps.
      case 2 -> outputs.limited(query(block.select(key + ", " + use.value()) + " ORDER BY 1"));
      case 3 -> outputs.limited(query(block.select(key) + " ORDER BY " + use.value() + " DESC"));
      default -> query(block.select("count(" + use.value() + ")"));
    };
  }

  private Use use(Table.Column column, String word) {
    String name = Block.Source.column(Blocks.alias(0), column.name());
    if (ExpressionFilters.isJson(column) && random.chance(0.6)) {
      String field = name + " ->> '" + word + "'";
      return new Use(field, field + " = 'none'");
    }
    String text = column.kind() == Table.Kind.TEXT ? name : name + "::text";
    String vector = "to_tsvector('english', " + text + ")";
    String search = "plainto_tsquery('english', '" + word + "')";
    return switch (random.index(4, 3, 2, 2, 2, 1)) {
      case 0 -> new Use("ts_rank(" + vector + ", " + search + ")", vector + " @@ " + search);
      case 1 -> new Use("strpos(" + text + ", '" + word + "')", text + " LIKE '%" + word + "%'");
      case 2 -> new Use("lower(" + text + ")", text + " ILIKE '%" + word + "%'");
      case 3 ->
          new Use(
              "regexp_replace(" + text + ", '[aeiou]+', '', 'g')",
              text + " ~* '" + word + ".*[0-9]'");
      case 4 -> new Use("md5(" + text + ")", "md5(" + text + ") < '4'");
      default ->
          new Use(
              "length(" + text + ")", "length(" + text + ") > " + random.wholeLogUniform(2, 2_000));
    };
  }

  private static List<Table.Column> columns(Table table) {
    return table.columns().stream()
        .filter(column -> !column.withheld())
        .filter(
            column ->
                column.kind() == Table.Kind.TEXT
                    || ExpressionFilters.isJson(column)
                    || ExpressionFilters.isArray(column)
                    || column.type().matches("bytea|xml|tsvector"))
        .toList();
  }

  private static double widest(Table table) {
    return columns(table).stream().mapToDouble(column -> width(table, column)).max().orElse(1);
  }

  /**
   * The catalog doesn't say whose the values stored out of line are, so each column may own them.
   */
  private static double width(Table table, Table.Column column) {
    Integer inRow = table.storage().widths().get(column.name());
    return (inRow == null ? USUAL_WIDTH : Math.max(1, inRow))
        + table.storage().toastBytes() / Math.max(1, table.rows());
  }

  private static TrainingQuery query(String sql) {
    return TrainingQuery.of(sql, Origin.COSTLY);
  }
}
