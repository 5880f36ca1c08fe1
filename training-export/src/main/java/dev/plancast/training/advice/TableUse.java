package dev.plancast.training.advice;

import dev.plancast.internal.predicate.EvaluationTree;
import dev.plancast.internal.sql.SqlTokens;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a statement asks of one table under one alias, and the indexes that might serve that. Keys
 * and conditions are SQL without the alias. For one thread.
 */
final class TableUse {
  /** More keys than these hardly narrow a search. */
  private static final int MOST_EQUALITIES = 4;

  /** A covering index with more than this beside its keys is a second copy of the table. */
  private static final int MOST_INCLUDED_BYTES = 64;

  /** A column with so few values holds a state, which a statement spells the same on each run. */
  private static final int MOST_STATES = 12;

  /** A wider column may hold a value that is too long for a B-tree, whose INSERT would fail. */
  private static final int WIDEST_KEY = 200;

  private final CopyTable table;
  private final Set<String> equal = new LinkedHashSet<>();
  private final Set<String> joined = new LinkedHashSet<>();
  private final Set<String> ranged = new LinkedHashSet<>();
  private final Set<List<String>> orders = new LinkedHashSet<>();
  private final Set<String> read = new LinkedHashSet<>();

  /** The conditions that could make an index partial, each with the key that it tests. */
  private final Map<String, String> fixed = new LinkedHashMap<>();

  /** Indexes that serve one condition, whatever the others are. */
  private final Set<IndexDefinition> single = new LinkedHashSet<>();

  TableUse(CopyTable table) {
    this.table = table;
  }

  CopyTable table() {
    return table;
  }

  /**
   * Notes a comparison of one of the table's expressions.
   *
   * @param other the other side, as printed
   * @param isJoin whether that has columns of another table
   * @param isOptional whether it is one arm of an OR
   */
  void compare(
      String key, String operator, EvaluationTree other, boolean isJoin, boolean isOptional) {
    CopyTable.Column column = table.columns().get(key);
    if (column != null && column.width() > WIDEST_KEY && operator.matches("[=<>]=?")) {
      single.add(IndexDefinition.of(table.name(), "hash", key));
      return;
    }
    boolean isList = other.name().equals("any");
    switch (operator) {
      case "=", "<", "<=", ">", ">=" -> {
        single.add(IndexDefinition.btree(table.name(), List.of(key)));
        if (!isOptional) {
          (!operator.equals("=") || isList ? ranged : isJoin ? joined : equal).add(key);
        }
      }
      case "~~", "^@" -> {
        SqlTokens pattern = SqlTokens.of(other.text());
        if (pattern.value(0).matches("(?s)[^%_].*")) {
          String prefix = key + " text_pattern_ops";
          single.add(IndexDefinition.btree(table.name(), List.of(prefix)));
          ranged.add(prefix);
        }
        if (!pattern.value(0).matches("[^%_]+%?")) {
          single.add(IndexDefinition.of(table.name(), "gin", key + IndexDefinition.TRIGRAMS));
        }
      }
      case "~~*", "~", "~*", "%", "%>", "<%" ->
          single.add(IndexDefinition.of(table.name(), "gin", key + IndexDefinition.TRIGRAMS));
      case "@>", "<@", "&&", "@@", "@?", "?", "?|", "?&" -> {
        // The server builds only those that suit the type.
        single.add(IndexDefinition.of(table.name(), "gin", key));
        single.add(IndexDefinition.of(table.name(), "gin", key + " jsonb_path_ops"));
        if (!operator.equals("@@")) {
          single.add(IndexDefinition.of(table.name(), "gist", key));
        }
      }
      case "<->" -> single.add(IndexDefinition.of(table.name(), "gist", key));
      default -> {}
    }
  }

  /** Notes a condition that is the same on every run, such as {@code deleted_at IS NULL}. */
  void fix(String condition, String key) {
    fixed.put(condition, key);
  }

  boolean holdsStates(String key) {
    return table.distinct(key) <= MOST_STATES;
  }

  void order(List<String> keys) {
    orders.add(List.copyOf(keys));
  }

  void read(String column) {
    if (table.columns().containsKey(column)) {
      read.add(column);
    }
  }

  Set<IndexDefinition> candidates() {
    Set<IndexDefinition> all = new LinkedHashSet<>(single);
    List<String> constants =
        equal.stream()
            .sorted(Comparator.comparingDouble(table::distinct).reversed())
            .limit(MOST_EQUALITIES)
            .toList();
    Set<List<String>> starts = new LinkedHashSet<>(List.of(constants));
    joined.forEach(key -> starts.add(concat(List.of(key), constants)));
    starts.add(concat(List.copyOf(joined), constants));
    Set<List<String>> ends = new LinkedHashSet<>(orders);
    ranged.forEach(key -> ends.add(List.of(key)));
    ends.add(List.of());
    for (List<String> start : starts) {
      for (List<String> end : ends) {
        List<String> keys = concat(start, end);
        if (!keys.isEmpty()) {
          addWithCover(IndexDefinition.btree(table.name(), keys), all);
        }
        if (!fixed.isEmpty()) {
          addWithCover(partial(keys), all);
        }
      }
    }
    return all;
  }

  private IndexDefinition partial(List<String> keys) {
    List<String> left = keys.stream().filter(key -> !fixed.containsValue(key)).toList();
    return IndexDefinition.btree(
            table.name(), left.isEmpty() ? List.of(fixed.values().iterator().next()) : left)
        .where(fixed.keySet().stream().sorted().toList());
  }

  private void addWithCover(IndexDefinition index, Set<IndexDefinition> all) {
    all.add(index);
    List<String> others = new ArrayList<>(read);
    index.keys().forEach(key -> others.remove(withoutOrder(key)));
    if (!index.predicate().isEmpty()) {
      all.add(covering(index, others.stream().filter(it -> !fixed.containsValue(it)).toList()));
    }
    all.add(covering(index, others));
  }

  private IndexDefinition covering(IndexDefinition index, List<String> columns) {
    List<CopyTable.Column> included = columns.stream().map(table.columns()::get).toList();
    boolean fits = included.stream().mapToInt(CopyTable.Column::width).sum() <= MOST_INCLUDED_BYTES;
    return fits ? index.including(columns.stream().sorted().toList()) : index;
  }

  /** A key that an equality has fixed needs no place in the order. */
  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(
            first.stream(), second.stream().filter(key -> !first.contains(withoutOrder(key))))
        .distinct()
        .toList();
  }

  static String withoutOrder(String key) {
    return key.replaceFirst("( DESC)?( NULLS (FIRST|LAST))?$", "");
  }
}
