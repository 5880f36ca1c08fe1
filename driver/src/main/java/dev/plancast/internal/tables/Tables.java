package dev.plancast.internal.tables;

import java.util.Map;

/**
 * The tables that one statement uses. Immutable.
 *
 * @param byName those that it names, and those that they lead to
 * @param complete false if there were too many to follow
 */
public record Tables(Map<String, NamedTable> byName, boolean complete) {
  public static final Tables NONE = new Tables(Map.of(), true);

  /** What something that was worked out from tables has to keep of them. Immutable. */
  public record Versions(String[] names, TableVersion[] versions) {}

  /** Tells whether the rows of all of them are counted. */
  public boolean areCounted() {
    return complete && byName.values().stream().noneMatch(NamedTable::opaque);
  }

  public Versions versions() {
    return new Versions(
        byName.keySet().toArray(String[]::new),
        byName.values().stream().map(NamedTable::version).toArray(TableVersion[]::new));
  }
}
