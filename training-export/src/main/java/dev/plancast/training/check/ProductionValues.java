package dev.plancast.training.check;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.check.EqualValues.Equality;
import dev.plancast.training.check.ValueChoice.Extreme;
import dev.plancast.training.statistics.PlannerStatistics;
import dev.plancast.training.statistics.SampledValues;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which of a statement's values give way to production's, and to which. For one thread. */
final class ProductionValues {
  /** A literal for such a column is part of the program, and a partial index may depend on it. */
  private static final Pattern STATE =
      Pattern.compile("(?i)(.*_)?(status|state|phase|stage|d?type|kind|role|deleted)");

  private static final Pattern KEY = Pattern.compile("(?i)(.*_)?id");

  /** A number that is no key, and has at most this many values, is a flag. */
  private static final int FLAG_VALUES = 3;

  /** Stands for the length of an array that a recording leaves out. */
  private static final int ARRAY_LENGTH = 5;

  private record Operand(TableName table, Expression expression) {}

  private final Snapshot snapshot;
  private final PlannerStatistics statistics;
  private final OffsetDateTime present;
  private final List<JoinEdge> joins;
  private final Map<Operand, Optional<RankedValues>> ranked = new HashMap<>();
  private final Map<List<?>, ValueChoice> chosen = new HashMap<>();

  ProductionValues(Snapshot snapshot, PlannerStatistics statistics) {
    this.snapshot = snapshot;
    this.statistics = statistics;
    this.present = OffsetDateTime.parse(statistics.server().takenAt().replace(' ', 'T'));
    this.joins =
        Stream.concat(snapshot.catalog().foreignKeys().stream(), snapshot.usage().joins().stream())
            .flatMap(join -> Stream.of(join, join.reversed()))
            .distinct()
            .toList();
  }

  /** Returns choices that are independent of each other. */
  List<ValueChoice> choices(ValueSlots slots, Plan generic, @Nullable OffsetDateTime recordedAt) {
    List<ValueChoice> choices = new ArrayList<>();
    Map<TableName, List<Equality>> equalities = new LinkedHashMap<>();
    Map<RankedValues, List<ComparedColumn>> ranges = new LinkedHashMap<>();
    for (ComparedColumn column : ComparedColumn.in(generic, slots, snapshot.catalog())) {
      RankedValues values = ranked(column.table().name(), column.operand()).orElse(null);
      if (column.operator() != Operator.EQUAL) {
        if (values != null && values.column().form() == ColumnSample.Form.PLAIN) {
          ranges.computeIfAbsent(values, key -> new ArrayList<>()).add(column);
        }
      } else if (values == null) {
        fromStatistics(column, slots).ifPresent(choices::add);
      } else if (!belongsToTheProgram(column, values, slots)) {
        equalities
            .computeIfAbsent(column.table().name(), key -> new ArrayList<>())
            .add(new Equality(column, values, count(column, slots)));
      }
    }
    Set<TableName> read = tables(generic.nodes());
    equalities.forEach((table, own) -> choices.add(equal(table, own, slots, read)));
    ranges.forEach(
        (values, bounds) ->
            choices.add(
                new RangeValues(bounds, values, slots, present, recordedAt)
                    .choose(isKey(bounds.get(0)))));
    return choices;
  }

  Set<TableName> tables(List<PlanNode> nodes) {
    return nodes.stream()
        .flatMap(node -> ComparedColumn.tableOf(node, snapshot.catalog()).stream())
        .map(Table::name)
        .collect(Collectors.toSet());
  }

  /** Tells whether a foreign key or a logged join leads from some tables to others. */
  boolean areJoined(Set<TableName> some, Set<TableName> others) {
    return joins.stream().anyMatch(it -> some.contains(it.left()) && others.contains(it.right()));
  }

  private ValueChoice equal(
      TableName table, List<Equality> own, ValueSlots slots, Set<TableName> read) {
    List<JoinEdge> children =
        joins.stream()
            .filter(join -> join.right().equals(table) && read.contains(join.left()))
            .filter(join -> own.get(0).column().table().isUnique(join.rightColumns()))
            .filter(join -> !join.left().equals(table))
            .toList();
    return chosen.computeIfAbsent(
        List.of(own, slots.pageOrder(), children),
        key ->
            new EqualValues(SampledValues.sampleOf(snapshot, table).orElseThrow(), own)
                .choose(
                    slots.pageOrder(),
                    children,
                    (join, name) -> ranked(join.left(), new Expression.Column("", name))));
  }

  private Optional<RankedValues> ranked(TableName table, Expression expression) {
    return ranked.computeIfAbsent(
        new Operand(table, expression),
        key ->
            SampledValues.sampleOf(snapshot, table)
                .flatMap(
                    sample ->
                        column(sample, expression)
                            .filter(
                                it -> it.distinct() > 0 && it.form() != ColumnSample.Form.NUMBERS)
                            .map(it -> new RankedValues(sample, it))));
  }

  private static Optional<ColumnSample> column(TableSample sample, Expression expression) {
    return expression instanceof Expression.Column plain
        ? sample.column(plain.name())
        : sample.computed(expression, null);
  }

  /** Where the samples have no values, the planner still knows how common the commonest is. */
  private Optional<ValueChoice> fromStatistics(ComparedColumn column, ValueSlots slots) {
    int slot = column.slots().get(0);
    if (column.array()
        || !(column.operand() instanceof Expression.Column)
        || (STATE.matcher(column.name()).matches() && slots.written(slot).isPresent())) {
      return Optional.empty();
    }
    return statistics.tables().stream()
        .filter(table -> table.table().equals(column.table().name()))
        .flatMap(table -> table.columns().stream())
        .filter(it -> it.name().equals(column.name()))
        .flatMap(it -> it.values().texts().stream())
        .findFirst()
        .map(text -> Map.of(slot, Quotes.literal(text)))
        .map(values -> new Extreme("the most common value of " + column.label(), values))
        .map(extreme -> new ValueChoice(Map.of(), List.of(extreme)));
  }

  private boolean belongsToTheProgram(
      ComparedColumn column, RankedValues values, ValueSlots slots) {
    ColumnSample sample = values.column();
    boolean flag =
        sample.kind() == Table.Kind.BOOLEAN
            || !sample.collation().labels().isEmpty()
            || (sample.kind() == Table.Kind.NUMBER
                && sample.distinct() <= FLAG_VALUES
                && !isKey(column));
    return (flag || STATE.matcher(column.name()).matches())
        && column.slots().stream().allMatch(slot -> slots.written(slot).isPresent());
  }

  private boolean isKey(ComparedColumn column) {
    return column.isUnique()
        || KEY.matcher(column.name()).matches()
        || joins.stream()
            .anyMatch(
                it ->
                    it.left().equals(column.table().name())
                        && it.leftColumns().contains(column.name()));
  }

  private static int count(ComparedColumn column, ValueSlots slots) {
    return column.array()
        ? slots
            .written(column.slots().get(0))
            .flatMap(ArrayValues::elements)
            .map(elements -> Math.max(1, elements.size()))
            .orElse(ARRAY_LENGTH)
        : column.slots().size();
  }
}
