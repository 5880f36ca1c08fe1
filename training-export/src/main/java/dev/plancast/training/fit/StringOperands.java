package dev.plancast.training.fit;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.text.StringOperand;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gathers the strings that the examples' scans compare their columns with. */
public final class StringOperands {

  private final Catalog catalog;
  private final Set<StringOperand> found = new LinkedHashSet<>();

  private StringOperands(Catalog catalog) {
    this.catalog = catalog;
  }

  public static List<StringOperand> of(List<Example> examples, Catalog catalog) {
    StringOperands operands = new StringOperands(catalog);
    examples.forEach(example -> operands.add(example.plan().root()));
    return List.copyOf(operands.found);
  }

  private void add(PlanNode node) {
    catalog
        .find(node.target().schema(), node.target().relation())
        .ifPresent(
            table -> {
              add(table, node.conditions().access());
              add(table, node.conditions().filter());
            });
    node.children().forEach(this::add);
  }

  private void add(Table table, Predicate predicate) {
    if (predicate instanceof Predicate.And and) {
      and.terms().forEach(term -> add(table, term));
    } else if (predicate instanceof Predicate.Or or) {
      or.terms().forEach(term -> add(table, term));
    } else if (predicate instanceof Predicate.Comparison comparison) {
      add(table, comparison.left(), comparison.operator(), comparison.right());
    } else if (predicate instanceof Predicate.Quantified list) {
      list.values().forEach(value -> add(table, list.left(), list.operator(), value));
    }
  }

  private void add(Table table, Expression left, Operator operator, Expression right) {
    Expression.Column column = Leaves.column(left);
    if (column != null
        && right instanceof Expression.Constant constant
        && constant.text() != null
        && table.columns().stream()
            .anyMatch(c -> c.name().equals(column.name()) && c.kind() == Table.Kind.TEXT)) {
      found.add(new StringOperand(table.name(), column.name(), operator, constant.text()));
    }
  }
}
