package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.generate.TrainingQuery.Origin;
import java.util.List;
import java.util.Optional;

/**
 * Recursive CTEs: along a table's reference to itself, along a key, or counting. For one thread.
 */
record RecursiveQueries(Snapshot snapshot, JoinGraph graph, Outputs outputs, RandomChoices random) {
  /** Draws a query on any table that refers to itself, or else on this one. */
  TrainingQuery draw(TableName fallback) {
    List<JoinEdge> trees =
        graph.edges().stream()
            .filter(edge -> edge.left().equals(edge.right()) && edge.leftColumns().size() == 1)
            .filter(edge -> !edge.leftColumns().equals(edge.rightColumns()))
            .toList();
    Optional<String> walk =
        !trees.isEmpty() && random.chance(0.8) ? tree(random.pick(trees)) : successors(fallback);
    String with =
        "WITH RECURSIVE walk AS ("
            + walk.filter(it -> random.chance(0.9)).orElseGet(this::counter)
            + ") ";
    return switch (random.index(5, 4, 1)) {
      case 0 -> query(with + "SELECT * FROM walk");
      case 1 -> query(with + "SELECT count(*) FROM walk");
      default -> outputs.limited(query(with + "SELECT * FROM walk"));
    };
  }

  /** Walks to a row's descendants or its ancestors. */
  private Optional<String> tree(JoinEdge edge) {
    CandidateRows rows = new CandidateRows(snapshot, edge.left(), random);
    JoinEdge upwards = rows.table().isUnique(edge.rightColumns()) ? edge : edge.reversed();
    String parent = Block.Source.column("t", upwards.leftColumns().get(0));
    String id = Block.Source.column("t", upwards.rightColumns().get(0));
    boolean down = random.chance(0.7);
    // The lowest keys are usually the oldest, and have the most descendants.
    Optional<String> key =
        rows.column(upwards.leftColumns().get(0))
            .map(column -> column.text(random.wholeLogUniform(1, column.distinct())));
    String select = "SELECT " + id + " AS id, " + parent + " AS parent";
    String from = " FROM " + edge.left().quoted() + " t";
    String join = " JOIN walk ON " + (down ? parent + " = walk.id" : id + " = walk.parent");
    boolean roots = down && random.chance(0.1);
    return key.map(
            value -> " WHERE " + (roots ? parent + " IS NULL" : id + " = " + Quotes.literal(value)))
        .map(
            start ->
                random.chance(0.4)
                    ? select
                        + ", 1 AS depth"
                        + from
                        + start
                        + " UNION ALL "
                        + select
                        + ", depth + 1"
                        + from
                        + join
                        + " WHERE depth < "
                        + random.between(2, 10)
                    : select
                        + from
                        + start
                        + (random.chance(0.6) ? " UNION ALL " : " UNION ")
                        + select
                        + from
                        + join);
  }

  /** Walks from a row to the one whose key is next, for a number of steps. */
  private Optional<String> successors(TableName name) {
    CandidateRows rows = new CandidateRows(snapshot, name, random);
    return rows.table().columns().stream()
        .filter(
            it -> it.type().matches("integer|bigint") && rows.table().isUnique(List.of(it.name())))
        .findFirst()
        .flatMap(
            column ->
                rows.value(column.name())
                    .map(
                        start ->
                            "SELECT %1$s AS id, 1 AS depth FROM %2$s t WHERE %1$s = %3$s UNION ALL SELECT %1$s, depth + 1 FROM %2$s t JOIN walk ON %1$s = walk.id + 1 WHERE depth < %4$s"
                                .formatted(
                                    Block.Source.column("t", column.name()),
                                    name.quoted(),
                                    Quotes.literal(start),
                                    random.wholeLogUniform(2, 30_000))));
  }

  private String counter() {
    return "SELECT 1 AS n UNION ALL SELECT n + 1 FROM walk WHERE n < "
        + random.wholeLogUniform(5, 1e6);
  }

  private static TrainingQuery query(String sql) {
    return TrainingQuery.of(sql, Origin.RECURSIVE);
  }
}
