package dev.plancast.training.workload;

import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.workload.LoggedStatement.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.ExpressionVisitorAdapter;
import net.sf.jsqlparser.expression.JdbcParameter;
import net.sf.jsqlparser.schema.Column;

/** Takes any logged condition on one table's columns as {@link ConditionText}. Used once. */
final class ConditionReader extends ExpressionVisitorAdapter<Void> {
  private static final Pattern SUBQUERY = Pattern.compile("(?i)\\(\\s*(select|with|values)\\b");

  private final List<Column> columns = new ArrayList<>();

  private boolean placeholders;

  private ConditionReader() {}

  /** Reads a condition that has no subquery or placeholder. If it does so, it marks the columns. */
  static Optional<Filter> read(Expression condition, Scope scope) {
    String text = condition.toString();
    if (SUBQUERY.matcher(text).find() || text.contains("\0")) {
      return Optional.empty();
    }
    ConditionReader reader = new ConditionReader();
    condition.accept(reader, null);
    List<Scope.Reference> references =
        reader.columns.stream().flatMap(column -> scope.resolve(column).stream()).toList();
    if (reader.placeholders
        || references.size() < reader.columns.size()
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

  @Override
  public <S> Void visit(JdbcParameter parameter, S context) {
    placeholders = true;
    return super.visit(parameter, context);
  }
}
