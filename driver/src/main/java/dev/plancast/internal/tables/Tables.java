package dev.plancast.internal.tables;

import java.util.Map;
import org.jspecify.annotations.Nullable;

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

  /**
   * Tells whether the rows of all of them are counted. Those that a write to a view reaches aren't.
   */
  public boolean areCounted(boolean written) {
    return complete
        && byName.values().stream()
            .noneMatch(table -> table.opaque() && (written || !table.isView()));
  }

  /** Returns how many UNIONs and the like the views among them have. */
  public int setOperations() {
    return byName.values().stream().mapToInt(table -> table.setOperations().orElse(0)).sum();
  }

  /** Returns the table of which a relation is one of several partitions or children. */
  public @Nullable NamedTable partitionedTableOf(String relation) {
    for (NamedTable table : byName.values()) {
      if (table.stored().size() > 1
          && table.stored().stream().anyMatch(part -> part.name().equals(relation))) {
        return table;
      }
    }
    return null;
  }

  public Versions versions() {
    return new Versions(
        byName.keySet().toArray(String[]::new),
        byName.values().stream().map(NamedTable::version).toArray(TableVersion[]::new));
  }
}
