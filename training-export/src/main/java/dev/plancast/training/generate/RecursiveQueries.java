package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import java.util.List;
import java.util.Optional;

/** The grammar's recursive CTEs: along a table's reference to itself, along a key, or counting. */
record RecursiveQueries(Grammar grammar) {

  /** Defines a CTE with a column {@code depth}, and returns it as a source. */
  FromItem draw() {
    RandomChoices random = grammar.random;
    String alias = grammar.blocks.nextAlias();
    String name = "walk_" + alias;
    List<JoinEdge> trees =
        grammar.graph.edges().stream()
            .filter(edge -> edge.left().equals(edge.right()) && edge.leftColumns().size() == 1)
            .filter(edge -> !edge.leftColumns().equals(edge.rightColumns()))
            .toList();
    Optional<String> walk =
        !trees.isEmpty() && random.chance(0.8) ? tree(random.pick(trees), name) : successors(name);
    String body =
        walk.filter(it -> random.chance(0.9))
            .orElseGet(
                () ->
                    "SELECT 1 AS depth UNION ALL SELECT depth + 1 FROM %s WHERE depth < %s"
                        .formatted(name, random.wholeLogUniform(5, 1e6)));
    grammar.define(name, "(" + body + ")", true);
    Table.Column depth = new Table.Column("depth", "integer", Table.Kind.NUMBER);
    return new FromItem(name + " " + alias, alias, List.of(depth), Optional.empty());
  }

  /** Walks to a row's descendants or its ancestors. */
  private Optional<String> tree(JoinEdge edge, String name) {
    RandomChoices random = grammar.random;
    CandidateRows rows = new CandidateRows(grammar.snapshot, edge.left(), random);
    JoinEdge upwards = rows.table().isUnique(edge.rightColumns()) ? edge : edge.reversed();
    String parent = FromItem.column("t", upwards.leftColumns().get(0));
    String id = FromItem.column("t", upwards.rightColumns().get(0));
    boolean down = random.chance(0.7);
    boolean roots = down && random.chance(0.1);
    boolean counted = random.chance(0.4);
    String select = "SELECT " + id + " AS id, " + parent + " AS parent, ";
    String from = " FROM " + edge.left().quoted() + " t";
    String step =
        (counted || random.chance(0.6) ? " UNION ALL " : " UNION ")
            + (select + (counted ? "walk.depth + 1" : "1") + from)
            + (" JOIN "
                + name
                + " walk ON "
                + (down ? parent + " = walk.id" : id + " = walk.parent"))
            + (counted ? " WHERE walk.depth < " + random.between(2, 10) : "");
    // The lowest keys are usually the oldest, and have the most descendants.
    return rows.column(upwards.leftColumns().get(0))
        .map(column -> column.text(random.wholeLogUniform(1, column.distinct())))
        .map(key -> roots ? parent + " IS NULL" : id + " = " + Quotes.literal(key))
        .map(start -> select + "1 AS depth" + from + " WHERE " + start + step);
  }

  /** Walks from a row to the one whose key is next, for a number of steps. */
  private Optional<String> successors(String name) {
    CandidateRows rows =
        new CandidateRows(grammar.snapshot, grammar.walker.start().root(), grammar.random);
    return FromItem.of(rows, "t").terms().stream()
        .filter(it -> it.isWhole() && rows.table().isUnique(List.of(it.column().name())))
        .findFirst()
        .flatMap(
            key ->
                rows.value(key.column().name())
                    .map(
                        start ->
                            "SELECT %1$s AS id, 1 AS depth FROM %2$s t WHERE %1$s = %3$s UNION ALL SELECT %1$s, walk.depth + 1 FROM %2$s t JOIN %5$s walk ON %1$s = walk.id + 1 WHERE walk.depth < %4$s"
                                .formatted(
                                    key.sql(),
                                    rows.table().name().quoted(),
                                    Quotes.literal(start),
                                    grammar.random.wholeLogUniform(2, 30_000),
                                    name)));
  }
}
