package dev.plancast.training.catalog;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A table while the catalog is being read. For one thread. */
final class Relation {

  final TableName name;

  /** Its own name and those of the tables that it is a part of. */
  final List<TableName> lineage = new ArrayList<>();

  final List<Table.Column> columns = new ArrayList<>();
  final List<Table.Index> indexes = new ArrayList<>();
  final Set<List<String>> uniqueKeys = new LinkedHashSet<>();
  final Map<String, Integer> widths = new HashMap<>();
  final List<String> partitionKey = new ArrayList<>();
  double bytes;
  double toastBytes;
  private final double rows;
  private final boolean partitioned;

  Relation(TableName name, double rows, boolean partitioned) {
    this.name = name;
    this.rows = rows;
    this.partitioned = partitioned;
    lineage.add(name);
  }

  boolean hasColumn(String column) {
    return columns.stream().anyMatch(it -> it.name().equals(column));
  }

  boolean hasColumn(NamePattern pattern) {
    return columns.stream().anyMatch(it -> pattern.matchesColumn(lineage, it.name()));
  }

  Table toTable(Collection<Relation> all) {
    List<Relation> leaves =
        partitioned
            ? all.stream().filter(it -> !it.partitioned && it.lineage.contains(name)).toList()
            : List.of();
    return new Table(
        name,
        partitioned ? leaves.stream().mapToDouble(leaf -> leaf.rows).sum() : rows,
        List.copyOf(columns),
        List.copyOf(uniqueKeys),
        List.copyOf(indexes),
        leaves.stream().map(leaf -> leaf.name).toList(),
        storage(
            partitioned
                ? all.stream().filter(it -> it.lineage.contains(name)).toList()
                : List.of(this)));
  }

  /** Autovacuum analyzes partitions but not their table, so its figures come from theirs. */
  private static Table.Storage storage(List<Relation> parts) {
    Map<String, Integer> widths = new HashMap<>();
    parts.forEach(
        part -> part.widths.forEach((name, width) -> widths.merge(name, width, Math::max)));
    return new Table.Storage(
        parts.stream().mapToDouble(part -> Math.max(0, part.bytes)).sum(),
        parts.stream().mapToDouble(part -> part.toastBytes).sum(),
        Map.copyOf(widths),
        parts.stream()
            .flatMap(part -> part.partitionKey.stream())
            .filter(column -> !column.isEmpty())
            .distinct()
            .toList());
  }
}
