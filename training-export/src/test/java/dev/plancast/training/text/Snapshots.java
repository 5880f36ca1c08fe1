package dev.plancast.training.text;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Builds small snapshots. A column whose name ends in "id" is a number, and any other is text. */
final class Snapshots {

  private Snapshots() {}

  static TableName name(String table) {
    return new TableName("public", table);
  }

  static TableSample table(String name, String columns, int rows, IntFunction<List<String>> row) {
    Table table =
        new Table(
            name(name),
            rows,
            Arrays.stream(columns.split(" ")).map(Snapshots::column).toList(),
            List.of(),
            List.of(),
            List.of());
    return TableSample.of(table, IntStream.range(0, rows).mapToObj(row).toList());
  }

  static Snapshot of(List<JoinEdge> foreignKeys, TableSample... samples) {
    List<Table> tables = Arrays.stream(samples).map(TableSample::table).toList();
    return new Snapshot(new Catalog(tables, foreignKeys), List.of(samples));
  }

  private static Table.Column column(String name) {
    return name.endsWith("id")
        ? new Table.Column(name, "integer", Table.Kind.NUMBER)
        : new Table.Column(name, "text", Table.Kind.TEXT);
  }
}
