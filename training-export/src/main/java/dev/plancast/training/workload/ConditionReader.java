package dev.plancast.training.workload;

import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.workload.LoggedStatement.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExpressionVisitorAdapter;
import net.sf.jsqlparser.schema.Column;

/** Takes any logged condition on one table's columns as {@link ConditionText}. Used once. */
final class ConditionReader extends ExpressionVisitorAdapter<Void> {
  private final List<Column> columns = new ArrayList<>();

  private ConditionReader() {}

  /** Reads a condition that has no subquery . If it does so, it marks the columns. */
  static Optional<Filter> read(Expression condition, Scope scope) {
    String text = condition.toString();
    SqlTokens tokens = SqlTokens.of(text);
    if (IntStream.range(0, tokens.size()).anyMatch(i -> tokens.is(i, "select", "values", "table"))
        || text.contains("\0")) {
      return Optional.empty();
    }
    ConditionReader reader = new ConditionReader();
    condition.accept(reader, null);
    List<Scope.Reference> references =
        reader.columns.stream().flatMap(column -> scope.resolve(column).stream()).toList();
    if (references.size() < reader.columns.size()
        || references.stream().map(it -> it.relation().alias()).distinct().count() != 1) {
      return Optional.empty();
    }
    for (int i = 0; i < references.size(); i++) {
      reader.columns.get(i).setTable(null);
      reader.columns.get(i).setColumnName(ConditionText.mark(references.get(i).column().name()));
    }
    Scope.Relation relation = references.get(0).relation();
    return Optional.of(
        new Filter(relation.alias(), relation.table(), new Predicate.Opaque(condition.toString())));
  }

  @Override
  public <S> Void visit(Column column, S context) {
    columns.add(column);
    return super.visit(column, context);
  }
}
