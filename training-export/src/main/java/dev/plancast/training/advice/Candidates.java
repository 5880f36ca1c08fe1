package dev.plancast.training.advice;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.EvaluationTree;
import dev.plancast.internal.sql.SqlTokens;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the indexes that might serve a statement. It reads a verbose plan that was made without
 * indexes, where views are expanded, casts are explicit, and every order is a sort. For one thread.
 */
final class Candidates {
  /** A smaller table is read as quickly as its index. */
  private static final double LEAST_ROWS = 1000;

  private static final List<String> CONDITIONS =
      List.of("Filter", "Join Filter", "Hash Cond", "Merge Cond", "Index Cond", "Recheck Cond");

  private final List<Map<?, ?>> nodes = new ArrayList<>();
  private final Map<String, TableUse> byAlias = new LinkedHashMap<>();
  private final Set<String> aliases = new LinkedHashSet<>();
  private final String written;

  /**
   * Reads a plan.
   *
   * @param written the statement as the user gave it, whose constants a partial index may name
   */
  Candidates(String plan, String written, Map<TableName, CopyTable> tables) {
    this.written = written;
    try {
      gather((Map<?, ?>) ((Map<?, ?>) JSON.std.listFrom(plan).get(0)).get("Plan"), tables);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    nodes.forEach(this::read);
  }

  Set<IndexDefinition> indexes() {
    Set<IndexDefinition> all = new LinkedHashSet<>();
    byAlias.values().stream()
        .distinct()
        .filter(use -> use.table().rows() >= LEAST_ROWS)
        .forEach(use -> all.addAll(use.candidates()));
    all.removeIf(index -> !isWritten(index.sql()));
    return all;
  }

  Set<TableName> tables() {
    Set<TableName> all = new LinkedHashSet<>();
    byAlias.values().forEach(use -> all.add(use.table().name()));
    return all;
  }

  private void gather(@Nullable Map<?, ?> node, Map<TableName, CopyTable> tables) {
    if (node == null) {
      return;
    }
    nodes.add(node);
    String alias = text(node, "Alias");
    aliases.add(alias);
    CopyTable table = tables.get(new TableName(text(node, "Schema"), text(node, "Relation Name")));
    if (table != null) {
      // The partitions of e are e_1, e_2 and so on, and the nodes above them speak of e.
      String whole = table.partitioned() ? alias.replaceFirst("_\\d+$", "") : alias;
      aliases.add(whole);
      byAlias.put(alias, byAlias.computeIfAbsent(whole, key -> new TableUse(table)));
    }
    list(node, "Plans").forEach(child -> gather((Map<?, ?>) child, tables));
  }

  private void read(Map<?, ?> node) {
    for (String field : CONDITIONS) {
      EvaluationTree.of(text(node, field)).conjuncts().forEach(term -> condition(term, false));
      noteColumns(text(node, field));
    }
    order(list(node, "Sort Key"));
    order(list(node, "Group Key"));
    // A scan hands all its columns to its parent, which shows those that are needed.
    boolean feedsNode = text(node, "Parent Relationship").matches("Outer|Inner|Member");
    if (!(feedsNode && node.containsKey("Relation Name"))) {
      list(node, "Output").forEach(item -> output(EvaluationTree.of(item.toString())));
    }
  }

  private void output(EvaluationTree item) {
    noteColumns(item.text());
    if (item.name().matches("min|max") && item.operands().size() == 1) {
      order(List.of(item.operands().get(0).text()));
    } else if (item.kind() == EvaluationTree.Kind.CALL) {
      item.operands().forEach(this::output);
    }
  }

  private void condition(EvaluationTree term, boolean isOptional) {
    List<EvaluationTree> sides = term.operands();
    TableUse whole = owner(term.text());
    if (term.kind() == EvaluationTree.Kind.OR || term.kind() == EvaluationTree.Kind.AND) {
      sides.forEach(arm -> condition(arm, true));
    } else if (sides.size() == 2 && term.kind() == EvaluationTree.Kind.CALL) {
      comparison(term, sides.get(0), sides.get(1), isOptional);
      comparison(term, sides.get(1), sides.get(0), isOptional);
    } else if (whole != null && !isOptional && isFlag(term)) {
      EvaluationTree tested = sides.isEmpty() ? term : sides.get(0);
      whole.fix(unqualified(term.text(), whole), key(tested.text(), whole));
    }
  }

  /** Tells whether a condition is a boolean column, its negation, or a test for NULL. */
  private static boolean isFlag(EvaluationTree term) {
    return term.kind() == EvaluationTree.Kind.COLUMN
        || (term.name().matches("not|is|is not")
            && !term.text().contains("DISTINCT FROM")
            && term.operands().stream().allMatch(it -> it.kind() == EvaluationTree.Kind.COLUMN));
  }

  private void comparison(
      EvaluationTree term, EvaluationTree own, EvaluationTree other, boolean isOptional) {
    TableUse use = owner(own.text());
    Set<String> others = aliasesIn(other.text());
    if (use == null || others.stream().anyMatch(alias -> use.equals(byAlias.get(alias)))) {
      return;
    }
    String key = key(own.text(), use);
    use.compare(key, term.name(), other, !others.isEmpty(), isOptional);
    if (!isOptional
        && term.name().matches("=|<>")
        && use.holdsStates(key)
        && SqlTokens.of(other.text()).kind(0) == SqlTokens.Kind.STRING
        && isWritten(other.text())) {
      use.fix(unqualified(term.text(), use), key);
    }
  }

  /**
   * Tells whether the statement spells each string of some SQL. One drawn for it may be private.
   */
  private boolean isWritten(String sql) {
    SqlTokens tokens = SqlTokens.of(sql);
    return IntStream.range(0, tokens.size())
        .filter(i -> tokens.kind(i) == SqlTokens.Kind.STRING)
        .allMatch(i -> written.contains(tokens.source(i, i + 1)));
  }

  /** Notes the first keys of a sort, as far as they are of one table. */
  private void order(List<?> printed) {
    List<String> keys = new ArrayList<>();
    TableUse use = printed.isEmpty() ? null : owner(printed.get(0).toString());
    for (int i = 0; use != null && i < printed.size(); i++) {
      String whole = printed.get(i).toString();
      String expression = TableUse.withoutOrder(whole);
      if (!use.equals(owner(expression))) {
        break;
      }
      condition(EvaluationTree.of(expression), true);
      keys.add(key(expression, use) + whole.substring(expression.length()));
    }
    if (use != null && !keys.isEmpty()) {
      // An index is read backwards as well, so one that ascends serves more statements.
      boolean descends = keys.stream().allMatch(key -> key.endsWith(" DESC"));
      use.order(descends ? keys.stream().map(TableUse::withoutOrder).toList() : keys);
    }
  }

  private void noteColumns(String printed) {
    SqlTokens tokens = SqlTokens.of(printed);
    for (int i = 0; i < tokens.size(); i++) {
      TableUse use = tokens.is(i - 1, ".") ? byAlias.get(tokens.name(i - 2)) : onlyTable();
      if (use != null) {
        use.read(tokens.source(i, i + 1));
      }
    }
  }

  /** Returns the one table of which an expression has columns, if nothing else varies in it. */
  private @Nullable TableUse owner(String printed) {
    Set<String> named = aliasesIn(printed);
    if (named.size() > 1 || !EvaluationTree.of(printed).subPlans().isEmpty()) {
      return null;
    }
    return named.isEmpty()
        ? isBareColumn(printed) ? onlyTable() : null
        : byAlias.get(named.iterator().next());
  }

  /** The select list of a statement on one table has no aliases. */
  private boolean isBareColumn(String printed) {
    TableUse only = onlyTable();
    return only != null && only.table().columns().containsKey(printed);
  }

  private @Nullable TableUse onlyTable() {
    return byAlias.size() == 1 ? byAlias.values().iterator().next() : null;
  }

  private Set<String> aliasesIn(String printed) {
    SqlTokens tokens = SqlTokens.of(printed);
    Set<String> named = new LinkedHashSet<>();
    for (int i = 0; i < tokens.size(); i++) {
      if (isAlias(tokens, i)) {
        named.add(tokens.name(i));
      }
    }
    return named;
  }

  private boolean isAlias(SqlTokens tokens, int index) {
    return !tokens.name(index).isEmpty()
        && aliases.contains(tokens.name(index))
        && tokens.is(index + 1, ".")
        && !tokens.is(index - 1, "::")
        && !tokens.is(index + 3, "(");
  }

  private String key(String printed, TableUse use) {
    String key = unqualified(printed, use);
    return use.table().columns().containsKey(key) ? key : "(" + key + ")";
  }

  /** Takes away the aliases, the outer parentheses, and the casts that only rename a varchar. */
  private String unqualified(String printed, TableUse use) {
    SqlTokens tokens = SqlTokens.of(printed);
    String sql = tokens.replace(i -> isAlias(tokens, i) || isAlias(tokens, i - 1) ? "" : null);
    for (Map.Entry<String, CopyTable.Column> column : use.table().columns().entrySet()) {
      if (column.getValue().type().equals("character varying")) {
        sql = sql.replace("(" + column.getKey() + ")::text", column.getKey());
      }
    }
    return EvaluationTree.of(sql).text();
  }

  private static String text(Map<?, ?> node, String field) {
    return node.get(field) instanceof String text ? text : "";
  }

  private static List<?> list(Map<?, ?> node, String field) {
    return node.get(field) instanceof List<?> list ? list : List.of();
  }
}
