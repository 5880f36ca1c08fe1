package dev.plancast.internal.plan;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What writing a row of one table sets off. Immutable.
 *
 * @param hasRoom whether its pages are left partly empty, so that a new version of a row fits
 *     beside it
 * @param assigned the columns that an UPDATE sets, or none if they aren't known
 */
public record WriteTarget(
    List<Index> indexes, List<Trigger> triggers, boolean hasRoom, Set<String> assigned) {
  /**
   * An index.
   *
   * @param columns those of its keys and its WHERE, with an empty name for an expression
   * @param bytes the mean size of its first column, or 0 if unknown
   */
  public record Index(String method, List<String> columns, double bytes) {}

  /**
   * A trigger for each row.
   *
   * @param type {@code pg_trigger.tgtype}
   * @param ofForeignKey whether PostgreSQL made it, to check a key
   * @param columns those of its UPDATE OF
   */
  public record Trigger(int type, boolean ofForeignKey, List<String> columns) {
    private static final Map<String, Integer> EVENTS =
        Map.of("Insert", 4, "Delete", 8, "Update", 16);

    /** Tells whether it fires on a node of this type. A MERGE may fire any. */
    public boolean firesOn(String write) {
      return (type & EVENTS.getOrDefault(write, -1)) != 0;
    }
  }

  /** Tells whether an UPDATE may change one of these columns. */
  public boolean mayChange(List<String> columns) {
    return assigned.isEmpty() || columns.contains("") || !Collections.disjoint(assigned, columns);
  }
}
