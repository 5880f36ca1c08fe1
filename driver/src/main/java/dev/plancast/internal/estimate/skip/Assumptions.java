package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template;
import dev.plancast.internal.statement.Template.Slot;
import dev.plancast.internal.statement.Template.Use;
import dev.plancast.internal.tables.NamedTable;
import dev.plancast.internal.tables.Tables;
import dev.plancast.internal.tables.ValueCounts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what a bound takes for granted about the statement's values while it is worked out, and
 * turns that into a {@link Coverage}. For one thread.
 */
final class Assumptions {
  private static final Set<Operation> COMBINING =
      Set.of(Operation.APPEND, Operation.MERGE_APPEND, Operation.SET_OPERATION);

  private final Query query;
  private final List<Slot> slots;
  private final Map<String, List<Integer>> slotsByValue = new HashMap<>();
  private final Set<String> patternColumns = new HashSet<>();
  private final Set<String> comparedColumns = new HashSet<>();
  private final Set<String> shownColumns = new HashSet<>();
  private final Set<String> partialIndexColumns = new HashSet<>();
  private final Set<String> pageColumns = new HashSet<>();
  private final Set<String> keyColumns = new HashSet<>();
  private final Map<Integer, Key> keys = new HashMap<>();
  private final boolean lacksBranches;
  private boolean hasArrays;
  private boolean reliesOnSettings;

  Assumptions(Query query, Plan plan, Tables tables) {
    Template template = Objects.requireNonNull(query.command().template());
    this.query = query;
    this.slots = template.slots();
    this.lacksBranches =
        shownSetOperations(plan, tables) < template.setOperations() + tables.setOperations();
    for (int i = 0; i < slots.size(); i++) {
      take(i, slots.get(i));
    }
    for (PlanNode node : plan.nodes()) {
      PlanNode.Conditions conditions = node.conditions();
      Stream.of(conditions.access(), conditions.joinFilter(), conditions.filter())
          .flatMap(ScanEqualities::columns)
          .forEach(column -> shownColumns.add(column.name()));
      if (node.operation() == Operation.SORT || node.operation() == Operation.INCREMENTAL_SORT) {
        node.keys().stream()
            .flatMap(ScanEqualities::columns)
            .forEach(column -> pageColumns.add(column.name()));
      }
    }
  }

  /** Counts the inputs that a plan combines, where all the partitions of a table are one. */
  private static int shownSetOperations(Plan plan, Tables tables) {
    int shown = 0;
    for (PlanNode node : plan.nodes()) {
      if (COMBINING.contains(node.operation()) || node.isRecursiveUnion()) {
        Set<Object> inputs = new HashSet<>();
        for (PlanNode input : node.children()) {
          PlanNode scan =
              input.operation() == Operation.SORT ? input.child(PlanNode.Role.OUTER) : input;
          NamedTable partitioned =
              scan == null ? null : tables.partitionedTableOf(scan.target().relation());
          if (input.isInput()) {
            inputs.add(partitioned == null ? inputs.size() : partitioned.name());
          }
        }
        shown += Math.max(0, inputs.size() - 1);
      }
    }
    return shown;
  }

  Set<String> patternColumns() {
    return patternColumns;
  }

  /** Returns the most values that a list of the plan can have for a statement that is covered. */
  double mostValues(List<Expression> values) {
    return hasArrays && values.size() > 1 ? Coverage.capacity(values.size()) : values.size();
  }

  /**
   * Returns the most rows that one search for a column's values finds. It is NaN unless they are
   * the statement's own values, which {@link #relyOn} can then keep from being heavy.
   */
  double rowsFor(String column, List<Expression> values, ValueCounts counts) {
    double light = counts.rowsOfLight();
    double rows = (mostValues(values) - values.size()) * light;
    for (Expression value : values) {
      String own = ownValue(column, value);
      if (own == null) {
        return Double.NaN;
      }
      rows += Math.max(light, counts.atMost(counts.common().getOrDefault(own, 0.0)));
    }
    return rows;
  }

  /**
   * Takes note that an index is searched for these values of a column.
   *
   * @param counts null for a unique key, whose values are all alike
   * @param onlyLight whether the bound holds only while the values aren't heavy
   * @param steers whether a common value could send a LIMIT down another index
   */
  void relyOn(
      String column,
      List<Expression> values,
      @Nullable ValueCounts counts,
      boolean onlyLight,
      boolean steers) {
    keyColumns.add(column);
    Set<Integer> sources = new HashSet<>();
    Set<Integer> spelledOtherwise = new HashSet<>();
    for (Expression value : values) {
      String own = ownValue(column, value);
      for (int slot : own == null ? List.<Integer>of() : slotsOf(own)) {
        sources.add(slot);
        if (!Objects.equals(textOf(value), SlotValues.text(query, slots.get(slot)))) {
          spelledOtherwise.add(slot);
        }
      }
    }
    for (int slot : sources) {
      Key key = keys.computeIfAbsent(slot, unused -> new Key());
      if (counts != null) {
        key.common.addAll(counts.common().keySet());
        key.aboveAverage.addAll(steers ? counts.aboveAverage() : Set.of());
        key.heavy.addAll(onlyLight ? counts.heavy() : Set.of());
      }
      key.replaceable &= !spelledOtherwise.contains(slot);
    }
  }

  boolean hasOrderBy() {
    return query.command().masked().toLowerCase(Locale.ROOT).contains("order by");
  }

  /** Takes note that the bound holds only for the values that the session's settings now have. */
  void relyOnSettings() {
    reliesOnSettings = true;
  }

  boolean reliesOnSettings() {
    return reliesOnSettings;
  }

  /** Other values of these columns may not be within the index, which the plan then can't use. */
  void relyOnPartialIndex(List<String> columns) {
    partialIndexColumns.addAll(columns);
  }

  /** Takes note of columns that only say where a page starts in an index. */
  void pageBy(List<String> columns) {
    pageColumns.addAll(columns);
  }

  /**
   * Returns the values that the bound holds for, or nothing if one that it rests on can't be kept.
   *
   * @param stopsEarly whether a LIMIT could make the planner choose another index, or the table,
   *     for a value that it expects more rows of
   */
  Optional<Coverage> coverage(boolean stopsEarly) {
    List<Coverage.Rule> rules = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      Key key = keys.get(i);
      Set<String> excluded = key == null ? Set.of() : stopsEarly ? key.aboveAverage : key.heavy;
      boolean fixed =
          decidesPlan(i)
              || Coverage.mayBeAmong(query, slot, excluded)
              || (slot.use() == Use.ARRAY && SlotValues.elements(query, slot) == null)
              || (stopsEarly && key == null && isFilter(slot));
      if (fixed && slot.parameter() >= 0 && parameter(slot).identity() == null) {
        return Optional.empty();
      } else if (fixed || slot.use() != Use.OUTPUT) {
        Set<String> common = key != null && key.replaceable ? key.common : null;
        rules.add(
            new Coverage.Rule(
                i, fixed, Set.copyOf(excluded), Optional.ofNullable(common).map(Set::copyOf)));
      }
    }
    return Optional.of(new Coverage(query, slots, rules, keyColumns));
  }

  /** A condition that the plan doesn't show was decided by the planner, for this value alone. */
  private boolean decidesPlan(int index) {
    Slot slot = slots.get(index);
    if (slot.use() == Use.OTHER || slot.use() == Use.OUTPUT) {
      return slot.use() == Use.OTHER;
    }
    // A view may have renamed the column, but an index is searched for this slot's value.
    boolean traced =
        keys.containsKey(index)
            && slotsByValue.values().stream()
                .noneMatch(same -> same.size() > 1 && same.contains(index));
    boolean shown = traced || slot.column().isEmpty() || shownColumns.contains(slot.column());
    return lacksBranches
        || !shown
        || partialIndexColumns.contains(slot.column())
        || (traced && !shownColumns.contains(slot.column()) && !partialIndexColumns.isEmpty());
  }

  private boolean isFilter(Slot slot) {
    boolean startsPage =
        pageColumns.contains(slot.column()) && comparedColumns.contains(slot.column());
    return slot.use() != Use.OUTPUT && !slot.column().isEmpty() && !startsPage;
  }

  private void take(int index, Slot slot) {
    hasArrays |= slot.use() == Use.ARRAY;
    if (slot.use() == Use.PATTERN) {
      patternColumns.add(slot.column());
    } else if (slot.use() == Use.COMPARISON) {
      comparedColumns.add(slot.column());
    } else if (slot.use() == Use.EQUALITY || slot.use() == Use.ARRAY) {
      for (String text : SlotValues.texts(query, slot)) {
        if (text != null) {
          slotsByValue
              .computeIfAbsent(ValueCounts.normalized(text), value -> new ArrayList<>())
              .add(index);
        }
      }
    }
  }

  /**
   * The planner carries a value over to the columns that it is joined to, so a constant of the plan
   * is traced to its slot by the value, and not by the column.
   */
  private @Nullable String ownValue(String column, Expression value) {
    String text = textOf(value);
    String own = text == null ? null : ValueCounts.normalized(text);
    return own == null || slotsOf(own).isEmpty() || comparedColumns.contains(column) ? null : own;
  }

  private List<Integer> slotsOf(String value) {
    return slotsByValue.getOrDefault(value, List.of());
  }

  private Parameter parameter(Slot slot) {
    return query.parameters().get(slot.parameter());
  }

  private static @Nullable String textOf(Expression value) {
    return value instanceof Expression.Constant constant ? constant.text() : null;
  }

  /** What is known of a slot whose value an index is searched for. */
  private static final class Key {
    private final Set<String> common = new HashSet<>();
    private final Set<String> aboveAverage = new HashSet<>();
    private final Set<String> heavy = new HashSet<>();

    /** Whether the plan prints the value as the statement has it. */
    private boolean replaceable = true;
  }
}
