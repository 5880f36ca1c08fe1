package dev.plancast.training.generate;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.text.OperandPool;
import dev.plancast.training.workload.ColumnLiterals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;

/** Draws the values that a column is compared with. For one thread. */
final class FilterValues {

  private final Snapshot snapshot;
  private final JoinGraph graph;
  private final LoggedFilters log;
  private final OperandPool strings;
  private final RandomChoices random;

  FilterValues(Snapshot snapshot, JoinGraph graph, LoggedFilters log, RandomChoices random) {
    this.snapshot = snapshot;
    this.graph = graph;
    this.log = log;
    this.strings = OperandPool.of(snapshot, log.strings());
    this.random = random;
  }

  /** Draws a logged condition of the same shape, with other amounts. */
  Predicate alike(Table table, Predicate.Opaque condition) {
    return new ExpressionFilters(random).varied(random.pick(log.alike(table.name(), condition)));
  }

  /** Draws a value that the log uses here or, for a range of numbers, one near those. */
  Optional<String> likeTheLog(Table table, Table.Column column, Operator operator) {
    List<String> logged = log.operands(table.name(), column.name(), operator);
    if (logged.isEmpty()) {
      return Optional.empty();
    }
    String one = random.pick(logged);
    String other = random.pick(logged);
    boolean numbers =
        ColumnLiterals.of(column, one).type().isEmpty()
            && ColumnLiterals.of(column, other).type().isEmpty();
    return Optional.of(
        numbers && FilterSql.isRange(operator)
            ? near(new BigDecimal(one), new BigDecimal(other))
            : one);
  }

  /**
   * Draws a value from the data, mostly from a row that passes the filters so far. Patterns come
   * from the string dictionary's rules.
   */
  Optional<String> fromTheData(CandidateRows rows, Table.Column column, Operator operator) {
    if (operator == Operator.EQUAL && random.chance(0.4)) {
      Optional<String> key = joinedKey(rows.table(), column);
      if (key.isPresent()) {
        return key;
      }
    }
    boolean range = FilterSql.isRange(operator);
    if (operator.isPattern()
        || (column.kind() == Table.Kind.TEXT && !range && random.chance(0.3))) {
      return strings.draw(rows.table().name(), column.name(), operator, random.source());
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
    JoinEdge edge = random.pick(edges);
    CandidateRows other = new CandidateRows(snapshot, edge.right(), random);
    String name = edge.rightColumns().get(edge.leftColumns().indexOf(column.name()));
    return other.table().columns().contains(new Table.Column(name, column.type(), column.kind()))
        ? other.column(name).map(sample -> value(other, sample, 0.5))
        : Optional.empty();
  }

  // A row gives the common values; an even draw among distinct ones reaches the tails.
  private String value(CandidateRows rows, ColumnSample sample, double evenly) {
    int code = random.chance(evenly) ? 0 : sample.code(rows.row());
    return sample.text(code == 0 ? random.between(1, sample.distinct()) : code);
  }

  private String near(BigDecimal one, BigDecimal other) {
    BigDecimal step = BigDecimal.valueOf(random.source().nextDouble(-0.3, 0.5));
    return one.add(other.subtract(one).multiply(step))
        .setScale(Math.max(0, Math.max(one.scale(), other.scale())), RoundingMode.HALF_UP)
        .toPlainString();
  }
}
