package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Counts the rows that refer to some rows through a foreign key. Immutable. */
final class FanOuts {

  /** A count from fewer sampled rows than this is only a ceiling. */
  private static final int ENOUGH_HITS = 5;

  private final Snapshot snapshot;

  FanOuts(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** Returns the rows that refer to so many parents, which these conditions picked. */
  double referring(JoinEdge key, double parents, List<Predicate> conditions, Guesses guesses) {
    double children = rows(key.left());
    double mean = parents * children / Math.max(1, rows(key.right()));
    TableSample sample = snapshot.sample(key.left()).orElse(null);
    List<Predicate> onKey =
        conditions.stream().flatMap(term -> onChild(term, key).stream()).toList();
    if (sample == null || onKey.isEmpty()) {
      return mean;
    }
    OptionalDouble share = PlanTables.share(sample, new Predicate.And(onKey));
    if (share.isEmpty()) {
      return mean;
    }
    double counted = share.getAsDouble() * children;
    double ceiling = sample.complete() ? 0 : ENOUGH_HITS * children / Math.max(1, sample.size());
    if (counted < ceiling) {
      return guesses.between(Math.min(mean, ceiling), ceiling);
    }
    // Conditions on the parent's other columns may leave any of these keys out.
    return onKey.size() == conditions.size() || (parents >= 0.5 && isEquality(onKey))
        ? counted
        : guesses.between(Math.min(mean, counted), counted);
  }

  private static boolean isEquality(List<Predicate> terms) {
    return terms.stream()
        .allMatch(
            term -> term instanceof Predicate.Comparison it && it.operator() == Operator.EQUAL);
  }

  /** Turns a condition on the parent's key into the same on the column that refers to it. */
  private static Optional<Predicate> onChild(Predicate term, JoinEdge key) {
    if (term instanceof Predicate.Comparison it && it.right() instanceof Expression.Constant) {
      return onChild(it.left(), key)
          .map(column -> new Predicate.Comparison(column, it.operator(), it.right()));
    }
    return term instanceof Predicate.Quantified it
        ? onChild(it.left(), key)
            .map(column -> new Predicate.Quantified(column, it.operator(), it.all(), it.values()))
        : Optional.empty();
  }

  private static Optional<Expression> onChild(Expression operand, JoinEdge key) {
    Expression.Column column = Leaves.column(operand);
    int position = column == null ? -1 : key.rightColumns().indexOf(column.name());
    return position < 0
        ? Optional.empty()
        : Optional.of(new Expression.Column("", key.leftColumns().get(position)));
  }

  private double rows(TableName table) {
    return snapshot.catalog().find(table).map(Table::rows).orElse(0.0);
  }
}
