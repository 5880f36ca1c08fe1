package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.generate.TrainingQuery.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Queries on set-returning functions, with constant arguments or a row's. For one thread. */
record SetFunctions(Snapshot snapshot, Outputs outputs, RandomChoices random) {
  private static final double MOST_ROWS = 3e6;

  /** Draws a query, which may use a block of one table. */
  TrainingQuery draw(Block block) {
    Optional<String> sql =
        switch (random.index(4, 3, 4)) {
          case 0 -> Optional.empty();
          case 1 -> listedKeys(block.last().table());
          default ->
              Optional.of(
                  "SELECT "
                      + (random.chance(0.6) ? "count(*)" : "item")
                      + block.from()
                      + ", "
                      + forEachRow(block)
                      + " AS item"
                      + block.where());
        };
    TrainingQuery query = TrainingQuery.of(sql.orElseGet(this::series), Origin.SET_FUNCTION);
    return random.chance(0.2) ? outputs.limited(query) : query;
  }

  private String series() {
    int count = random.wholeLogUniform(3, MOST_ROWS);
    return switch (random.index(3, 3, 2, 2, 1)) {
      case 0 -> "SELECT count(*) FROM generate_series(1, " + count + ")";
      case 1 ->
          "SELECT n FROM generate_series(0, "
              + count
              + ", "
              + random.pick(List.of(1, 1, 5, 100))
              + ") n";
      case 2 -> "SELECT generate_series(1, " + count + ")";
      case 3 ->
          "SELECT at FROM generate_series(%1$s, %1$s + interval '%2$s days', interval '1 %3$s') at"
              .formatted(
                  random.pick(List.of("now()", "timestamp '2020-01-01'")),
                  random.wholeLogUniform(1, 1_000),
                  random.pick(List.of("day", "hour", "minute")));
      default -> {
        int outer = random.wholeLogUniform(1, count);
        yield "SELECT count(*) FROM generate_series(1, "
            + outer
            + ") a, generate_series(1, "
            + count / outer
            + ") b";
      }
    };
  }

  /** Joins a table to a list of its keys, as an application does to fetch a batch. */
  private Optional<String> listedKeys(Table table) {
    CandidateRows rows = new CandidateRows(snapshot, table.name(), random);
    List<Table.Column> keys =
        table.columns().stream()
            .filter(
                it ->
                    it.type().matches("integer|bigint")
                        && table.isIndexed(it.name())
                        && rows.isComparable(it.name()))
            .toList();
    if (keys.isEmpty()) {
      return Optional.empty();
    }
    String key = random.pick(keys).name();
    String first = rows.value(key).orElseThrow();
    String function =
        random.chance(0.5)
            ? "generate_series("
                + first
                + ", "
                + first
                + " + "
                + random.wholeLogUniform(1, 50_000)
                + ")"
            : Stream.generate(() -> rows.value(key).orElseThrow())
                .limit(random.wholeLogUniform(2, 500))
                .collect(Collectors.joining(",", "unnest('{", "}'::bigint[])"));
    return Optional.of(
        "SELECT count(*) FROM "
            + function
            + " AS wanted (id) JOIN "
            + table.name().quoted()
            + " t ON "
            + Block.Source.column("t", key)
            + " = wanted.id");
  }

  private String forEachRow(Block block) {
    List<String> calls =
        new ArrayList<>(List.of("generate_series(1, " + random.wholeLogUniform(2, 50) + ")"));
    block.columns(ExpressionFilters::isArray).forEach(it -> calls.add("unnest(" + it + ")"));
    block
        .columns(it -> it.type().equals("jsonb"))
        .forEach(it -> calls.add("jsonb_path_query(" + it + ", '$.*')"));
    block.columns(it -> it.kind() == Table.Kind.TEXT).stream()
        .limit(2)
        .forEach(it -> calls.add("regexp_split_to_table(" + it + ", ' ')"));
    return random.pick(calls);
  }
}
