package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.KeyCounts;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.Weights;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;

/** Counts the rows that refer to some rows through a foreign key. Threads may share one. */
final class FanOuts {

  /** A count from fewer sampled rows than this says little. */
  private static final int ENOUGH_HITS = 5;

  private final Snapshot snapshot;
  private final Map<JoinEdge, Double> greatest = new ConcurrentHashMap<>();

  FanOuts(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** Returns the rows that refer to so many parents, which these conditions picked. */
  double referring(JoinEdge key, double parents, List<Predicate> conditions, Guesses guesses) {
    double mean = parents * rows(key.left()) / Math.max(1, rows(key.right()));
    TableSample sample = snapshot.sample(key.left()).orElse(null);
    if (sample == null) {
      return mean;
    }
    List<Predicate> onKey =
        conditions.stream().flatMap(term -> onChild(term, key).stream()).toList();
    OptionalDouble counted = onKey.isEmpty() ? OptionalDouble.empty() : count(sample, onKey);
    if (counted.isEmpty()) {
      // Any of the parents may be the one with the most children.
      return guesses.between(mean, mean + Math.min(1, parents) * greatest(sample, key));
    }
    // Conditions on the parent's other columns may leave any of these keys out.
    boolean all =
        onKey.size() == conditions.size() || Leaves.listedValues(onKey.get(0)).size() == 1;
    return all
        ? counted.getAsDouble()
        : guesses.between(Math.min(mean, counted.getAsDouble()), counted.getAsDouble());
  }

  /** Counts by the whole table's counts of listed keys, or else by the sampled rows. */
  private static OptionalDouble count(TableSample sample, List<Predicate> onKey) {
    List<Constant> values = Leaves.listedValues(onKey.get(0));
    ColumnSample column =
        Leaves.of(onKey.get(0)).get(0) instanceof Expression.Column name
            ? sample.column(name.name()).orElse(null)
            : null;
    KeyCounts counts = column == null ? null : column.counts().orElse(null);
    if (column != null && counts != null && onKey.size() == 1 && !values.isEmpty()) {
      return OptionalDouble.of(
          values.stream().mapToDouble(key -> column.countOf(key).orElse(counts.otherwise())).sum());
    }
    return sample.matches(new Predicate.And(onKey)).map(sample.weights()::sum).stream()
        .filter(sum -> sample.complete() || sum.hits() >= ENOUGH_HITS)
        .mapToDouble(Weights.Sum::rows)
        .findFirst();
  }

  private double greatest(TableSample sample, JoinEdge key) {
    return greatest.computeIfAbsent(
        key,
        unused -> {
          DoubleSummaryStatistics rows = new DoubleSummaryStatistics();
          sample
              .column(key.leftColumns().get(0))
              .flatMap(ColumnSample::counts)
              .filter(counts -> key.leftColumns().size() == 1)
              .ifPresent(counts -> counts.forEach((value, count) -> rows.accept(count)));
          return Math.max(0, rows.getMax());
        });
  }

  /** Turns a condition on the parent's key into the same on the column that refers to it. */
  private static Optional<Predicate> onChild(Predicate term, JoinEdge key) {
    if (term instanceof Predicate.Comparison it && it.right() instanceof Constant) {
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
