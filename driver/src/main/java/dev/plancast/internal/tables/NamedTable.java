package dev.plancast.internal.tables;

import dev.plancast.internal.plan.WriteTarget;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/**
 * What a name in a statement stands for. Immutable.
 *
 * @param name as a statement writes it
 * @param oid 0 for a name that is no relation's, such as that of a CTE
 * @param opaque whether it is a view, a foreign table or anything else whose rows aren't counted
 *     here
 * @param stored the table and its partitions or children
 * @param reads the names of the relations that a view or a row policy reads
 * @param setOperations for a view, how many UNIONs and the like it has
 * @param diskMillis what a page is expected to take longer for not being in memory
 */
public record NamedTable(
    String name,
    long oid,
    boolean opaque,
    List<StoredTable> stored,
    List<ReferringKey> keys,
    List<String> reads,
    OptionalInt setOperations,
    Writes writes,
    double diskMillis,
    TableVersion version) {
  /**
   * What a write to it sets off, beside its indexes.
   *
   * @param hasRoom whether its pages are left partly empty, for new versions of their rows
   */
  public record Writes(List<WriteTarget.Trigger> triggers, boolean hasRoom) {}

  public boolean isView() {
    return setOperations.isPresent();
  }

  /**
   * A foreign key that refers to the table.
   *
   * @param table the name of the table that has it
   * @param onDelete {@code pg_constraint.confdeltype}
   */
  public record ReferringKey(
      String table, char onDelete, List<String> columns, List<String> referred) {
    public boolean cascades() {
      return onDelete == 'c';
    }

    /** Tells whether a delete changes the rows that refer to it, and doesn't only look for one. */
    public boolean changesRows() {
      return onDelete != 'a' && onDelete != 'r';
    }
  }

  static NamedTable unreadable(String name) {
    return new NamedTable(
        name,
        0,
        true,
        List.of(),
        List.of(),
        List.of(),
        OptionalInt.empty(),
        new Writes(List.of(), false),
        0,
        new TableVersion("unreadable", List.of()));
  }

  /** Returns the name without its schema or quotes. */
  String bareName() {
    String last = name.substring(name.lastIndexOf('.') + 1);
    return last.endsWith("\"") ? last.replace("\"", "") : last.toLowerCase(Locale.ROOT);
  }
}
