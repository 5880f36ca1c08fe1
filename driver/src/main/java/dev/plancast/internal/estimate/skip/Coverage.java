package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Template.Slot;
import dev.plancast.internal.statement.Template.Use;
import dev.plancast.internal.tables.ValueCounts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The values that a bound holds for, among the statements of one template. It keeps none of the
 * values that the planned statement only stored. Immutable.
 */
final class Coverage {
  /**
   * What is asked of one slot.
   *
   * @param fixed whether it must have the planned value
   * @param excluded otherwise, the values that it must not have
   * @param common present if the plan is the same for all values but these
   */
  record Rule(int slot, boolean fixed, Set<String> excluded, Optional<Set<String>> common) {}

  /** A rule with the planned statement's value, if that is small enough to keep. */
  private record Check(Rule rule, @Nullable Object value, @Nullable String text, int capacity) {}

  private static final long CHECK_BYTES = 200;
  private static final long VALUE_BYTES = 8;

  private final Object[] types;
  private final Check[] checks;
  private final Set<String> keyColumns;

  Coverage(Query planned, List<Slot> slots, List<Rule> rules, Set<String> keyColumns) {
    this.types = planned.parameters().stream().map(Parameter::type).toArray();
    this.checks =
        rules.stream()
            .map(rule -> check(rule, planned, slots.get(rule.slot)))
            .toArray(Check[]::new);
    this.keyColumns = Set.copyOf(keyColumns);
  }

  /** Returns the length up to which arrays share a bound with one of this length. */
  static int capacity(int length) {
    return length <= 1 ? 1 : 2 * Integer.highestOneBit(length - 1);
  }

  /** Tells whether a slot's value is one of these, or can't be read. */
  static boolean mayBeAmong(Query query, Slot slot, Set<String> values) {
    if (!values.isEmpty()) {
      for (String text : SlotValues.texts(query, slot)) {
        if (text == null || values.contains(ValueCounts.normalized(text))) {
          return true;
        }
      }
    }
    return false;
  }

  boolean includes(Query query, List<Slot> slots) {
    for (Check check : checks) {
      Slot slot = slots.get(check.rule.slot);
      boolean holds =
          check.rule.fixed
              ? SlotValues.exact(query, slot).equals(check.value)
              : !mayBeAmong(query, slot, check.rule.excluded)
                  && capacity(query, slot) == check.capacity;
      if (!holds) {
        return false;
      }
    }
    // A value of another type may not be able to use the index.
    List<Parameter> parameters = query.parameters();
    for (int i = 0; i < types.length; i++) {
      if (!types[i].equals(parameters.get(i).type())) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns what to put in the place of the plan's keys to make it this statement's own plan, or
   * null if the server might plan the statement differently. The statement must be included.
   */
  @Nullable Map<String, String> replacements(Query query, List<Slot> slots) {
    Map<String, String> replacements = new HashMap<>();
    for (Check check : checks) {
      Slot slot = slots.get(check.rule.slot);
      String text = SlotValues.text(query, slot);
      if (!SlotValues.exact(query, slot).equals(check.value) && !isReplaceable(check, text)) {
        return null;
      } else if (check.text != null && text != null && slot.use() == Use.EQUALITY) {
        // Where two slots had one value, nothing tells their constants apart.
        String other = replacements.put(check.text, text);
        if (other != null && !other.equals(text)) {
          return null;
        }
      }
    }
    return replacements;
  }

  /** Returns about how much memory it holds. The values' texts are the catalog's. */
  long bytes() {
    long values = 0;
    for (Check check : checks) {
      values += check.rule.excluded.size() + check.rule.common.map(Set::size).orElse(0);
    }
    return CHECK_BYTES * checks.length + VALUE_BYTES * values;
  }

  /** Returns the columns whose constants {@link #replacements} are for. */
  Set<String> keyColumns() {
    return keyColumns;
  }

  private static boolean isReplaceable(Check check, @Nullable String text) {
    Set<String> common = check.rule.common.orElse(null);
    return common != null
        && check.text != null
        && text != null
        && !common.contains(ValueCounts.normalized(check.text))
        && !common.contains(ValueCounts.normalized(text));
  }

  private static Check check(Rule rule, Query planned, Slot slot) {
    Object value = SlotValues.exact(planned, slot);
    boolean keepable = !(value instanceof Parameter parameter) || parameter.identity() != null;
    return keepable
        ? new Check(rule, value, SlotValues.text(planned, slot), capacity(planned, slot))
        : new Check(rule, null, null, capacity(planned, slot));
  }

  private static int capacity(Query query, Slot slot) {
    List<@Nullable String> elements =
        slot.use() == Use.ARRAY ? SlotValues.elements(query, slot) : null;
    return elements == null ? 0 : capacity(elements.size());
  }
}
