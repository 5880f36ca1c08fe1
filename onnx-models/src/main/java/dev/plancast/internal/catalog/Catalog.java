package dev.plancast.internal.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tables of a database. Immutable. */
public final class Catalog {

  public static final Catalog EMPTY = new Catalog(List.of(), List.of());

  private final List<Table> tables;
  private final List<JoinEdge> foreignKeys;
  private final Map<String, List<Table>> byName = new HashMap<>();

  /** Makes a catalog. A foreign key's left side is the table that refers. */
  public Catalog(List<Table> tables, List<JoinEdge> foreignKeys) {
    this.tables = List.copyOf(tables);
    this.foreignKeys = List.copyOf(foreignKeys);
    for (Table table : tables) {
      byName.computeIfAbsent(table.name().name(), name -> new ArrayList<>()).add(table);
    }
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
    return named.stream().filter(table -> table.name().schema().equals(schema)).findFirst();
  }

  /** Tells whether several schemas have a table of this name. */
  public boolean isAmbiguous(String name) {
    return byName.getOrDefault(name, List.of()).size() > 1;
  }
}
