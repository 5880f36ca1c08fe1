package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.workload.LoggedStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Draws connected tables from the join graph. For one thread. */
final class JoinWalker {

  private final JoinGraph graph;
  private final LoggedFilters log;
  private final List<Table> tables;
  private final RandomChoices random;

  JoinWalker(JoinGraph graph, LoggedFilters log, List<Table> tables, RandomChoices random) {
    this.graph = graph;
    this.log = log;
    this.tables = tables;
    this.random = random;
  }

  /** Draws one table, with a leaning to the large and to those that the log reads. */
  JoinedTables start() {
    boolean logged =
        random.chance(0.5) && tables.stream().anyMatch(table -> log.uses(table.name()) > 0);
    return JoinedTables.of(
        random
            .pick(
                tables,
                table ->
                    logged ? Math.sqrt(log.uses(table.name())) : Math.pow(table.rows() + 1, 0.25))
            .name());
  }

  /** Draws a tree of this many tables, or of fewer where the graph ends. */
  JoinedTables walk(int size) {
    JoinedTables tree = start();
    for (int i = 1; i < size; i++) {
      tree = grow(tree);
    }
    return tree;
  }

  /** Returns the tables of a logged statement, as far as its joins connect them. */
  JoinedTables retrace(LoggedStatement statement) {
    JoinedTables tree = JoinedTables.of(random.pick(statement.tables()).name());
    while (true) {
      List<TableName> present = tree.tables();
      List<JoinEdge> onward =
          statement.joins().stream()
              .flatMap(edge -> Stream.of(edge, edge.reversed()))
              .filter(edge -> present.contains(edge.left()) && !present.contains(edge.right()))
              .toList();
      if (onward.isEmpty()) {
        return tree;
      }
      tree = tree.with(random.pick(onward));
    }
  }

  /** Adds a table, if one can be joined. */
  JoinedTables grow(JoinedTables tree) {
    List<TableName> present = tree.tables();
    boolean repeat = random.chance(0.03);
    List<JoinEdge> onward =
        leaving(tree)
            .filter(
                edge ->
                    repeat || edge.left().equals(edge.right()) || !present.contains(edge.right()))
            .toList();
    if (onward.isEmpty()) {
      return tree;
    }
    JoinEdge edge = random.pick(onward, this::weight);
    return tree.with(random.chance(0.15) ? widened(toSibling(edge, present)) : edge);
  }

  /** Adds a table by a join that multiplies rows: to a sibling, or on part of a key. */
  JoinedTables fanOut(JoinedTables tree) {
    List<JoinEdge> onward = leaving(tree).toList();
    if (onward.isEmpty()) {
      return tree;
    }
    JoinEdge edge = random.pick(onward, this::weight);
    if (edge.leftColumns().size() == 1) {
      return tree.with(
          toSibling(
              edge, isUnique(edge.left(), edge.leftColumns()) ? List.of(edge.left()) : List.of()));
    }
    List<String> left = new ArrayList<>(edge.leftColumns());
    List<String> right = new ArrayList<>(edge.rightColumns());
    int omitted = random.between(0, left.size() - 1);
    left.remove(omitted);
    right.remove(omitted);
    return tree.with(new JoinEdge(edge.left(), left, edge.right(), right));
  }

  private Stream<JoinEdge> leaving(JoinedTables tree) {
    return tree.tables().stream().flatMap(table -> graph.leaving(table).stream());
  }

  private double weight(JoinEdge edge) {
    return (1 + Math.log1p(graph.uses(edge))) * (log.uses(edge.right()) > 0 ? 2 : 1);
  }

  /** Skips the table at a join's far end, for another that joins the same columns of it. */
  private JoinEdge toSibling(JoinEdge edge, List<TableName> avoided) {
    List<JoinEdge> onward =
        graph.leaving(edge.right()).stream()
            .filter(
                other ->
                    other.leftColumns().equals(edge.rightColumns())
                        && !avoided.contains(other.right()))
            .toList();
    if (onward.isEmpty()) {
      return edge;
    }
    JoinEdge next = random.pick(onward, this::weight);
    return new JoinEdge(edge.left(), edge.leftColumns(), next.right(), next.rightColumns());
  }

  /** Adds the further key columns that both tables join under one name, as a person would. */
  private JoinEdge widened(JoinEdge edge) {
    List<String> left = new ArrayList<>(edge.leftColumns());
    List<String> right = new ArrayList<>(edge.rightColumns());
    List<Table.Column> theirs = keyColumns(edge.right());
    for (Table.Column column : keyColumns(edge.left())) {
      if (theirs.contains(column) && !left.contains(column.name()) && random.chance(0.8)) {
        left.add(column.name());
        right.add(column.name());
      }
    }
    return new JoinEdge(edge.left(), left, edge.right(), right);
  }

  private boolean isUnique(TableName name, List<String> columns) {
    return tables.stream()
        .anyMatch(table -> table.name().equals(name) && table.uniqueKeys().contains(columns));
  }

  private List<Table.Column> keyColumns(TableName name) {
    List<String> joined =
        graph.leaving(name).stream().flatMap(edge -> edge.leftColumns().stream()).toList();
    return tables.stream()
        .filter(table -> table.name().equals(name))
        .flatMap(table -> table.columns().stream())
        .filter(column -> joined.contains(column.name()))
        .toList();
  }
}
