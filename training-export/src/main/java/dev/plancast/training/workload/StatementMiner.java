package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Table;
import dev.plancast.training.workload.LoggedStatement.Filter;
import dev.plancast.training.workload.Scope.Reference;
import dev.plancast.training.workload.Scope.Relation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.operators.conditional.AndExpression;
import net.sf.jsqlparser.expression.operators.conditional.OrExpression;
import net.sf.jsqlparser.expression.operators.relational.EqualsTo;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.Statement;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.util.TablesNamesFinder;

/** Walks the nested queries of one statement, notes its joins, and cuts its filters out. */
final class StatementMiner extends TablesNamesFinder<Void> {

  private final Scope scope;
  private final Set<Table> seen = new LinkedHashSet<>();
  private final Equalities equalities = new Equalities();
  private final List<Filter> filters = new ArrayList<>();

  private StatementMiner(Scope scope) {
    this.scope = scope;
  }

  static LoggedStatement mine(String query, StatementParser parser, Scope scope)
      throws StatementParser.Unparsed {
    StatementMiner miner = new StatementMiner(scope);
    Statement parsed = parser.parse(query);
    try {
      miner.getTables(parsed);
      return new LoggedStatement(
          query,
          parsed.toString(),
          ReadingPart.limit(query),
          List.copyOf(miner.seen),
          miner.equalities.edges(),
          List.copyOf(miner.filters));
    } catch (RuntimeException | StackOverflowError e) {
      // JSqlParser's walker throws on some of what its parser accepts.
      throw new StatementParser.Unparsed();
    }
  }

  @Override
  public <S> Void visit(PlainSelect select, S context) {
    List<Join> joins = select.getJoins() == null ? List.of() : select.getJoins();
    scope.enter();
    scope.add(select.getFromItem());
    for (Join join : joins) {
      List<Relation> earlier = scope.relations();
      scope.add(join.getFromItem()).ifPresent(joined -> noteUsing(join, earlier, joined));
    }
    scope.relations().forEach(relation -> seen.add(relation.table()));
    super.visit(select, context);
    for (Join join : joins) {
      join.setOnExpressions(join.getOnExpressions().stream().map(on -> cut(on, true)).toList());
    }
    if (select.getWhere() != null) {
      select.setWhere(cut(select.getWhere(), true));
    }
    scope.leave();
    return null;
  }

  /** Returns the condition with marks for its filters. Only what must hold can be a join. */
  private Expression cut(Expression condition, boolean required) {
    if (condition instanceof AndExpression and) {
      return new AndExpression(
          cut(and.getLeftExpression(), required), cut(and.getRightExpression(), required));
    }
    Optional<Filter> filter =
        new FilterReader(scope).read(condition).or(() -> ConditionReader.read(condition, scope));
    if (filter.isPresent()) {
      filters.add(filter.get());
      return new Column().withColumnName(LoggedStatement.mark(filters.size() - 1));
    }
    if (condition instanceof OrExpression or) {
      return new OrExpression(
          cut(or.getLeftExpression(), false), cut(or.getRightExpression(), false));
    }
    if (condition instanceof ParenthesedExpressionList<?> list && list.size() == 1) {
      return new ParenthesedExpressionList<>(List.of(cut(list.get(0), required)));
    }
    if (required && condition instanceof EqualsTo equal) {
      note(scope.resolve(equal.getLeftExpression()), scope.resolve(equal.getRightExpression()));
    } else if (condition instanceof InExpression in) {
      note(scope.resolve(in.getLeftExpression()), selected(in.getRightExpression()));
    }
    return condition;
  }

  private Optional<Reference> selected(Expression subquery) {
    if (!(subquery instanceof ParenthesedSelect outer
        && outer.getSelect() instanceof PlainSelect select)) {
      return Optional.empty();
    }
    scope.enter();
    scope.add(select.getFromItem());
    Optional<Reference> column = scope.resolve(select.getSelectItem(0).getExpression());
    scope.leave();
    return column;
  }

  private void noteUsing(Join join, List<Relation> earlier, Relation joined) {
    List<String> names =
        join.isNatural()
            ? joined.table().columns().stream().map(Table.Column::name).toList()
            : join.getUsingColumns().stream()
                .map(name -> Scope.fold(name.getColumnName()))
                .toList();
    for (String name : names) {
      note(
          earlier.stream().flatMap(other -> other.column(name).stream()).findFirst(),
          joined.column(name));
    }
  }

  private void note(Optional<Reference> one, Optional<Reference> other) {
    if (one.isPresent() && other.isPresent()) {
      equalities.add(one.get(), other.get());
    }
  }
}
