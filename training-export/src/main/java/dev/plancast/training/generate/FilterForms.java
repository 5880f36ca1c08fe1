package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Invents filters whose values are yet to be drawn. For one thread. */
final class FilterForms {

  private static final Expression BLANK = new Expression.Unknown("?");

  private final LoggedFilters log;
  private final RandomChoices random;

  FilterForms(LoggedFilters log, RandomChoices random) {
    this.log = log;
    this.random = random;
  }

  static Predicate equality(String column) {
    return new Predicate.Comparison(new Expression.Column("", column), Operator.EQUAL, BLANK);
  }

  /** Invents a test or a small AND/OR tree, mostly on the columns that the log filters on. */
  Predicate invent(Table table, List<Table.Column> columns) {
    Set<String> logged =
        log.filters(table.name()).stream()
            .limit(200)
            .flatMap(FilterSql::columns)
            .collect(Collectors.toSet());
    List<Predicate> tests =
        List.of(test(columns, logged), test(columns, logged), test(columns, logged));
    return switch (random.index(86, 10, 4)) {
      case 0 -> tests.get(0);
      case 1 -> new Predicate.Or(tests.subList(0, 2));
      default ->
          new Predicate.Or(
              List.of(
                  tests.get(0),
                  new Predicate.And(
                      tests.subList(1, 3).stream()
                          .flatMap(test -> test.conjuncts().stream())
                          .toList())));
    };
  }

  private Predicate test(List<Table.Column> columns, Set<String> logged) {
    Table.Column column = random.pick(columns, each -> logged.contains(each.name()) ? 3 : 1);
    Expression name = new Expression.Column("", column.name());
    if (random.chance(0.05)) {
      return new Predicate.NullTest(name, random.chance(0.7));
    }
    return switch (column.kind()) {
      case NUMBER -> random.chance(0.7) ? range(name) : match(name);
      case TIME -> random.chance(0.9) ? range(name) : match(name);
      case TEXT -> random.chance(0.4) ? pattern(name) : match(name);
      case LABEL -> match(name);
      case BOOLEAN, OTHER -> equality(column.name());
    };
  }

  private Predicate range(Expression name) {
    if (random.chance(0.2)) {
      return new Predicate.And(
          List.of(compare(name, Operator.GREATER_OR_EQUAL), compare(name, Operator.LESS_OR_EQUAL)));
    }
    return compare(
        name,
        random.pick(
            List.of(
                Operator.LESS,
                Operator.LESS_OR_EQUAL,
                Operator.GREATER,
                Operator.GREATER_OR_EQUAL)));
  }

  private Predicate pattern(Expression name) {
    return compare(
        name, List.of(Operator.LIKE, Operator.ILIKE, Operator.NOT_LIKE).get(random.index(8, 1, 1)));
  }

  private Predicate match(Expression name) {
    boolean negated = random.chance(0.08);
    Operator operator = negated ? Operator.NOT_EQUAL : Operator.EQUAL;
    return random.chance(0.7)
        ? compare(name, operator)
        : new Predicate.Quantified(
            name, operator, negated, Collections.nCopies(random.between(2, 5), BLANK));
  }

  private static Predicate compare(Expression name, Operator operator) {
    return new Predicate.Comparison(name, operator, BLANK);
  }
}
