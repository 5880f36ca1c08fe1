package dev.plancast.internal.statement;

import java.util.List;
import java.util.Set;

/**
 * A statement apart from its values. Statements that differ only in their literals, bound values
 * and comments have the same text. Immutable.
 *
 * @param text the text with the type of each literal in its place, since that may decide on an
 *     index
 * @param slots every literal and placeholder, in order
 * @param tables the names that may be of tables that it reads, as written
 * @param setOperations how many UNIONs and the like it has, each of whose branches a value can
 *     remove
 * @param branches whether a value can pick a branch of it that its plan doesn't show
 * @param assigned the columns that it sets, which are none unless it is a plain UPDATE
 */
public record Template(
    String text,
    List<Slot> slots,
    List<String> tables,
    int setOperations,
    boolean branches,
    Set<String> assigned) {
  /** What a statement does with one of its values. */
  public enum Use {
    /** It is stored or returned, and no plan depends on it. */
    OUTPUT,
    /** A column must equal it, or one of a list of which it is part. */
    EQUALITY,
    /** A column must equal one of its elements. */
    ARRAY,
    /** A column is compared with it in another way, such as {@code <}. */
    COMPARISON,
    /** A column is matched against it, which a plan shows as equality if it has no wildcard. */
    PATTERN,
    /** Anything else. The value may remove a condition from the plan, as in {@code ? = 0 OR}. */
    OTHER
  }

  /**
   * The place of one value.
   *
   * @param column the unquoted name of the column that it is compared with, or an empty one, as for
   *     a value that is unnested
   * @param parameter its index among the placeholders, or -1 for a literal
   * @param literal its index among the command's literals, or -1 for a placeholder
   */
  public record Slot(Use use, String column, int parameter, int literal) {}
}
