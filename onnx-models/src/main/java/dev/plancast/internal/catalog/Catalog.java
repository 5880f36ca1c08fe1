package dev.plancast.internal.catalog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tables of a database. Immutable. */
public final class Catalog {

  public static final Catalog EMPTY = new Catalog(List.of(), List.of());

  private final List<Table> tables;
  private final List<JoinEdge> foreignKeys;
  private final Map<JoinEdge, OnDelete> actions;
  private final List<Table> rootTables;
  private final Map<TableName, Table> roots = new HashMap<>();
  private final Map<String, List<Table>> byName = new HashMap<>();

  public Catalog(List<Table> tables, List<JoinEdge> foreignKeys) {
    this(tables, foreignKeys, Map.of());
  }

  /** Makes a catalog. A foreign key's left side is the table that refers. */
  public Catalog(List<Table> tables, List<JoinEdge> foreignKeys, Map<JoinEdge, OnDelete> actions) {
    this.actions = Map.copyOf(actions);
    this.tables = List.copyOf(tables);
    this.foreignKeys = List.copyOf(foreignKeys);
    for (Table table : tables) {
      byName.computeIfAbsent(table.name().name(), name -> new ArrayList<>()).add(table);
    }
    // Each level of partitioning lists the same leaves, and the root lists the most.
    List<Table> partitioned =
        tables.stream()
            .filter(table -> !table.partitions().isEmpty())
            .sorted(Comparator.comparingInt(table -> -table.partitions().size()))
            .toList();
    for (Table table : partitioned) {
      table.partitions().forEach(partition -> roots.putIfAbsent(partition, table));
    }
    rootTables = partitioned.stream().filter(roots::containsValue).toList();
  }

  /** Returns the catalog with other tables of the same names. */
  public Catalog with(List<Table> changed) {
    return new Catalog(changed, foreignKeys, actions);
  }

  public OnDelete onDelete(JoinEdge foreignKey) {
    return actions.getOrDefault(foreignKey, OnDelete.CHECK);
  }

  public Optional<Table> find(TableName name) {
    return find(name.schema(), name.name());
  }

  /**
   * Finds the partitioned table that a partition belongs to. One that was made after training is
   * known by its name, which by custom is the table's followed by an underscore and a number.
   */
  public Optional<Table> rootOf(String schema, String name) {
    Optional<Table> known = find(schema, name);
    if (known.isPresent()) {
      return Optional.ofNullable(roots.get(known.get().name()));
    }
    return rootTables.stream()
        .filter(root -> isNamedAfter(name, root.name().name()))
        .max(Comparator.comparingInt(root -> root.name().name().length()));
  }

  private static boolean isNamedAfter(String partition, String table) {
    return partition.startsWith(table + "_")
        && partition.substring(table.length()).chars().anyMatch(Character::isDigit);
  }

  public List<Table> tables() {
    return tables;
  }

  public List<JoinEdge> foreignKeys() {
    return foreignKeys;
  }

  /** Finds a table. With an empty schema, the name must belong to one table alone. */
  public Optional<Table> find(String schema, String name) {
    List<Table> named = byName.getOrDefault(name, List.of());
    if (schema.isEmpty()) {
      return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
    }
    for (Table table : named) {
      if (table.name().schema().equals(schema)) {
        return Optional.of(table);
      }
    }
    return Optional.empty();
  }

  /** Tells whether several schemas have a table of this name. */
  public boolean isAmbiguous(String name) {
    return byName.getOrDefault(name, List.of()).size() > 1;
  }
}
