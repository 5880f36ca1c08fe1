package dev.plancast.training.advice;

import dev.plancast.internal.catalog.TableName;
import java.util.List;

/**
 * An index that might be built. All but the table is SQL, as the server prints it. Immutable.
 *
 * @param keys columns or expressions, each with its operator class and its direction
 * @param included the columns after {@code INCLUDE}
 * @param predicate the condition of a partial index, or empty
 */
public record IndexDefinition(
    TableName table, String method, List<String> keys, List<String> included, String predicate) {
  static final String BTREE = "btree";
  static final String TRIGRAMS = " gin_trgm_ops";

  static IndexDefinition btree(TableName table, List<String> keys) {
    return new IndexDefinition(table, BTREE, List.copyOf(keys), List.of(), "");
  }

  static IndexDefinition of(TableName table, String method, String key) {
    return new IndexDefinition(table, method, List.of(key), List.of(), "");
  }

  IndexDefinition where(List<String> conditions) {
    return new IndexDefinition(table, method, keys, included, String.join(" AND ", conditions));
  }

  IndexDefinition including(List<String> columns) {
    return new IndexDefinition(table, method, keys, List.copyOf(columns), predicate);
  }

  boolean needsTrigrams() {
    return keys.stream().anyMatch(key -> key.endsWith(TRIGRAMS));
  }

  public boolean hasExpression() {
    return keys.stream().anyMatch(key -> key.startsWith("("));
  }

  /** Returns what follows the table's name in {@code CREATE INDEX}. */
  public String sql() {
    return (method.equals(BTREE) ? "" : "USING " + method + " ")
        + list(keys)
        + (included.isEmpty() ? "" : " INCLUDE " + list(included))
        + (predicate.isEmpty() ? "" : " WHERE " + predicate);
  }

  private static String list(List<String> items) {
    return "(" + String.join(", ", items) + ")";
  }
}
