package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.training.workload.ColumnLiterals;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Puts values into the forms of filters, and checks them against the sample. For one thread. */
final class Filters {

  private static final int ATTEMPTS = 5;

  /** The model must also see filters that no sampled row passes, so some go unchecked. */
  private static final double UNCHECKED = 0.2;

  private final FilterValues filterValues;
  private final RandomChoices random;

  Filters(FilterValues filterValues, RandomChoices random) {
    this.filterValues = filterValues;
    this.random = random;
  }

  /**
   * Draws a filter of one of the given forms, and narrows the rows to those that pass it.
   *
   * @param likeTheLog whether to prefer the log's values to the data's
   */
  Predicate draw(CandidateRows rows, Supplier<Predicate> forms, boolean likeTheLog) {
    for (int attempt = 1; ; attempt++) {
      Predicate filter = withValues(forms.get(), rows, likeTheLog);
      if (rows.narrow(filter)
          || attempt == ATTEMPTS
          || (attempt == 1 && random.chance(UNCHECKED))) {
        return filter;
      }
    }
  }

  private Predicate withValues(Predicate form, CandidateRows rows, boolean likeTheLog) {
    if (form instanceof Predicate.And and) {
      return new Predicate.And(withValues(and.terms(), rows, likeTheLog));
    }
    if (form instanceof Predicate.Or or) {
      return new Predicate.Or(withValues(or.terms(), rows, likeTheLog));
    }
    if (form instanceof Predicate.Opaque text) {
      return filterValues.alike(rows.table(), text);
    }
    if (form instanceof Predicate.Comparison test) {
      Expression value = value(form, test.operator(), rows, likeTheLog).orElse(test.right());
      return new Predicate.Comparison(test.left(), test.operator(), value);
    }
    if (form instanceof Predicate.Quantified list) {
      List<Expression> values =
          Stream.generate(
                  () -> value(form, list.operator(), rows, likeTheLog).orElse(list.values().get(0)))
              .limit(4L * list.values().size())
              .distinct()
              .limit(list.values().size())
              .toList();
      return new Predicate.Quantified(list.left(), list.operator(), list.all(), values);
    }
    return form;
  }

  private List<Predicate> withValues(
      List<Predicate> forms, CandidateRows rows, boolean likeTheLog) {
    return forms.stream().map(form -> withValues(form, rows, likeTheLog)).toList();
  }

  private Optional<Expression> value(
      Predicate leaf, Operator operator, CandidateRows rows, boolean likeTheLog) {
    String name = FilterSql.column(leaf);
    Table.Column column =
        rows.table().columns().stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    Supplier<Optional<String>> log = () -> filterValues.likeTheLog(rows.table(), column, operator);
    Supplier<Optional<String>> data = () -> filterValues.fromTheData(rows, column, operator);
    return (likeTheLog ? log.get().or(data) : data.get().or(log))
        .map(text -> ColumnLiterals.of(column, text));
  }
}
