package dev.plancast.training.check;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A column that some of a statement's slots are compared with. Immutable.
 *
 * @param table for a partition, its root
 * @param operand the column or an expression of it, with no alias
 * @param slots more than one for an {@code IN} list
 * @param array whether the slot takes an array of values
 */
record ComparedColumn(
    Table table,
    String name,
    Expression operand,
    Operator operator,
    List<Integer> slots,
    boolean array) {

  /**
   * Reads a generic plan, in which the server has resolved views, aliases and sub-queries, and has
   * passed each value on through the joins. Of the columns that a slot reaches, the one with the
   * most rows to a value counts: a tenant's id is judged by its tasks, and not by its own row.
   */
  static List<ComparedColumn> in(Plan generic, ValueSlots slots, Catalog catalog) {
    Map<String, Table> tables = new HashMap<>();
    for (PlanNode node : generic.nodes()) {
      tableOf(node, catalog).ifPresent(table -> tables.put(node.target().alias(), table));
    }
    List<ComparedColumn> found = new ArrayList<>();
    for (PlanNode node : generic.nodes()) {
      PlanNode.Conditions conditions = node.conditions();
      Stream.of(conditions.access(), conditions.joinFilter(), conditions.filter())
          .flatMap(condition -> Trees.terms(condition).stream())
          .forEach(term -> new Reader(node, tables, slots, found).read(term));
    }
    found.sort(
        Comparator.comparing(ComparedColumn::isUnique)
            .thenComparing(column -> -column.table().rows()));
    Set<Integer> taken = new HashSet<>();
    return found.stream().filter(column -> taken.addAll(column.slots())).toList();
  }

  static Optional<Table> tableOf(PlanNode node, Catalog catalog) {
    PlanNode.Target target = node.target();
    return catalog
        .rootOf(target.schema(), target.relation())
        .or(() -> catalog.find(target.schema(), target.relation()));
  }

  boolean isUnique() {
    return table.isUnique(List.of(name));
  }

  boolean isLowerBound() {
    return operator == Operator.GREATER || operator == Operator.GREATER_OR_EQUAL;
  }

  /** Returns the name for a report. */
  String label() {
    return table.name().name() + "." + name;
  }

  private record Reader(
      PlanNode node, Map<String, Table> tables, ValueSlots slots, List<ComparedColumn> found) {
    void read(Predicate term) {
      if (term instanceof Predicate.Quantified list && !list.all()) {
        add(list.left(), list.operator(), list.values(), false);
      } else if (term instanceof Predicate.Comparison test
          && test.left() instanceof Expression.Call call
          && call.name().equals(Expression.Call.EQUALS_ANY)) {
        add(call.arguments().get(0), Operator.EQUAL, call.arguments().subList(1, 2), true);
      } else if (term instanceof Predicate.Comparison it) {
        add(it.left(), it.operator(), List.of(it.right()), false);
        it.operator()
            .turnedRound()
            .ifPresent(turned -> add(it.right(), turned, List.of(it.left()), false));
      }
    }

    private void add(Expression side, Operator operator, List<Expression> values, boolean array) {
      List<Integer> own = values.stream().map(this::slot).filter(slot -> slot >= 0).toList();
      List<Expression.Column> columns =
          Trees.nodes(side).stream()
              .flatMap(
                  it -> it instanceof Expression.Column name ? Stream.of(name) : Stream.empty())
              .distinct()
              .toList();
      if (own.isEmpty()
          || columns.size() != 1
          || operator.isPattern()
          || operator == Operator.NOT_EQUAL) {
        return;
      }
      Expression.Column column = columns.get(0);
      Table table = tables.get(column.alias().isEmpty() ? node.target().alias() : column.alias());
      Expression plain = new Expression.Column("", column.name());
      // A varchar is printed with a cast to text.
      Expression operand =
          side instanceof Expression.Cast cast
                  && cast.operand().equals(column)
                  && cast.type().equals("text")
              ? plain
              : Trees.rewrite(side, it -> it.equals(column) ? plain : it);
      if (table != null) {
        found.add(new ComparedColumn(table, column.name(), operand, operator, own, array));
      }
    }

    private int slot(Expression value) {
      if (value instanceof Expression.Cast cast) {
        return slot(cast.operand());
      } else if (value instanceof Expression.Call call && call.name().matches("lower|upper")) {
        return slot(call.arguments().get(0));
      }
      return value instanceof Expression.Unknown unknown ? slots.slotOf(unknown.text()) : -1;
    }
  }
}
