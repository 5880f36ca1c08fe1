package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.Keyword;
import dev.plancast.training.text.OperandPool;
import dev.plancast.training.workload.Literals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;

/** Draws the values that a column is compared with. For one thread. */
final class FilterValues {

  private final Snapshot snapshot;
  private final JoinGraph graph;
  private final LogHabits habits;
  private final OperandPool strings;
  private final Dice dice;

  FilterValues(Snapshot snapshot, JoinGraph graph, LogHabits habits, Dice dice) {
    this.snapshot = snapshot;
    this.graph = graph;
    this.habits = habits;
    this.strings = OperandPool.of(snapshot, habits.strings());
    this.dice = dice;
  }

  /** Draws a logged condition of the same shape, with other amounts. */
  Predicate alike(Table table, Predicate.Opaque condition) {
    return new ExpressionFilters(dice).varied(dice.pick(habits.alike(table.name(), condition)));
  }

  /** Draws a value that the log uses here or, for a range of numbers, one near those. */
  Optional<String> likeTheLog(Table table, Table.Column column, Operator operator) {
    List<String> logged = habits.operands(table.name(), column.name(), operator);
    if (logged.isEmpty()) {
      return Optional.empty();
    }
    String one = dice.pick(logged);
    String other = dice.pick(logged);
    boolean numbers =
        Literals.of(column, one).type().isEmpty() && Literals.of(column, other).type().isEmpty();
    return Optional.of(
        numbers && FilterSql.isRange(operator)
            ? near(new BigDecimal(one), new BigDecimal(other))
            : one);
  }

  /**
   * Draws a value from the data, mostly from a row that passes the filters so far. Patterns come
   * from the string dictionary's rules.
   */
  Optional<String> fromTheData(Candidates rows, Table.Column column, Operator operator) {
    if (operator == Operator.EQUAL && dice.chance(0.4)) {
      Optional<String> key = joinedKey(rows.table(), column);
      if (key.isPresent()) {
        return key;
      }
    }
    boolean range = FilterSql.isRange(operator);
    if (Keyword.takesPattern(operator)
        || (column.kind() == Table.Kind.TEXT && !range && dice.chance(0.3))) {
      return strings.draw(rows.table().name(), column.name(), operator, dice.random());
    }
    return rows.column(column.name()).map(sample -> value(rows, sample, range ? 0.5 : 0.1));
  }

  /** Takes a key from the other side of a join: an application's keys are seldom in our sample. */
  private Optional<String> joinedKey(Table table, Table.Column column) {
    List<JoinEdge> edges =
        graph.leaving(table.name()).stream()
            .filter(edge -> edge.leftColumns().contains(column.name()))
            .toList();
    if (edges.isEmpty()) {
      return Optional.empty();
    }
    JoinEdge edge = dice.pick(edges);
    Candidates other = new Candidates(snapshot, edge.right(), dice);
    String name = edge.rightColumns().get(edge.leftColumns().indexOf(column.name()));
    return other.table().columns().contains(new Table.Column(name, column.type(), column.kind()))
        ? other.column(name).map(sample -> value(other, sample, 0.5))
        : Optional.empty();
  }

  // A row gives the common values; an even draw among distinct ones reaches the tails.
  private String value(Candidates rows, ColumnSample sample, double evenly) {
    int code = dice.chance(evenly) ? 0 : sample.code(rows.row());
    return sample.text(code == 0 ? dice.between(1, sample.distinct()) : code);
  }

  private String near(BigDecimal one, BigDecimal other) {
    BigDecimal step = BigDecimal.valueOf(dice.random().nextDouble(-0.3, 0.5));
    return one.add(other.subtract(one).multiply(step))
        .setScale(Math.max(0, Math.max(one.scale(), other.scale())), RoundingMode.HALF_UP)
        .toPlainString();
  }
}
