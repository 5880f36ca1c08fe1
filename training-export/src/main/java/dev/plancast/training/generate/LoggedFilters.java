package dev.plancast.training.generate;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.text.StringOperand;
import dev.plancast.training.workload.ConditionText;
import dev.plancast.training.workload.LoggedStatement;
import dev.plancast.training.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which tables the log reads, how it filters them, and with which values. Immutable. */
final class LoggedFilters {

  /** A column under one operator. */
  private record Test(TableName table, String column, Operator operator) {}

  private final Map<TableName, Integer> uses = new HashMap<>();
  private final Map<TableName, List<Predicate>> filters = new HashMap<>();
  private final Map<Test, List<String>> operands = new LinkedHashMap<>();

  private final Map<List<Object>, List<Predicate.Opaque>> texts = new HashMap<>();

  LoggedFilters(Workload workload) {
    for (LoggedStatement statement : workload.statements()) {
      statement.tables().forEach(table -> uses.merge(table.name(), 1, Integer::sum));
      for (LoggedStatement.Filter filter : statement.filters()) {
        TableName table = filter.table().name();
        filters.computeIfAbsent(table, key -> new ArrayList<>()).add(filter.predicate());
        FilterSql.leaves(filter.predicate()).forEach(leaf -> noteOperands(table, leaf));
      }
    }
  }

  int uses(TableName table) {
    return uses.getOrDefault(table, 0);
  }

  List<Predicate> filters(TableName table) {
    return filters.getOrDefault(table, List.of());
  }

  List<String> operands(TableName table, String column, Operator operator) {
    return operands.getOrDefault(new Test(table, column, operator), List.of());
  }

  /** Returns the logged conditions that differ from this one in their values alone. */
  List<Predicate.Opaque> alike(TableName table, Predicate.Opaque condition) {
    return texts.getOrDefault(shape(table, condition), List.of(condition));
  }

  private static List<Object> shape(TableName table, Predicate.Opaque condition) {
    return List.of(table, SqlTokens.of(ConditionText.sql(condition, "t")).shape());
  }

  /** Returns every operand as a string. Those of other types' columns are ignored where it goes. */
  List<StringOperand> strings() {
    List<StringOperand> strings = new ArrayList<>();
    operands.forEach(
        (test, values) ->
            values.forEach(
                value ->
                    strings.add(
                        new StringOperand(test.table(), test.column(), test.operator(), value))));
    return strings;
  }

  private void noteOperands(TableName table, Predicate leaf) {
    if (leaf instanceof Predicate.Opaque text) {
      texts.computeIfAbsent(shape(table, text), key -> new ArrayList<>()).add(text);
    } else if (leaf instanceof Predicate.Comparison test) {
      note(new Test(table, FilterSql.column(leaf), test.operator()), test.right());
    } else if (leaf instanceof Predicate.Quantified test) {
      test.values()
          .forEach(value -> note(new Test(table, FilterSql.column(leaf), test.operator()), value));
    }
  }

  private void note(Test test, Expression value) {
    if (value instanceof Expression.Constant constant && constant.text() != null) {
      operands.computeIfAbsent(test, key -> new ArrayList<>()).add(constant.text());
    }
  }
}
