package dev.plancast.training.advice;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.plan.Plan;
import dev.plancast.training.copy.PlanningCopy;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Estimates one statement with any set of trial indexes, and remembers. For one thread. */
final class StatementTrials {
  /** An estimate is often off by half, so a smaller gain than this may be none. */
  private static final double CLEAR_GAIN = 2;

  /** An index isn't worth its upkeep for less, over all of a statement's calls. */
  private static final double LEAST_SAVED_MILLIS = 2;

  /** The same for each call: below it, the round trip is most of the time. */
  private static final double LEAST_SAVED_MILLIS_EACH = 0.3;

  /** An estimate, and those of the shown indexes that its plan uses. */
  record Outcome(double millis, Set<IndexDefinition> used) {}

  private final PlanningCopy copy;
  private final TrialIndexes indexes;
  private final String sql;
  private final Prediction today;
  private final Set<IndexDefinition> foreignKeys;
  private final Set<IndexDefinition> candidates = new LinkedHashSet<>();
  private final Set<TableName> tables = new HashSet<>();
  private final Map<Set<IndexDefinition>, Outcome> outcomes = new HashMap<>();

  /**
   * Estimates a statement as the schema is.
   *
   * @param written the statement before its placeholders were filled
   */
  StatementTrials(PlanningCopy copy, TrialIndexes indexes, String sql, String written)
      throws SQLException {
    this.copy = copy;
    this.indexes = indexes;
    this.sql = sql;
    indexes.show(Set.of());
    Plan plan = copy.plan(sql);
    today = copy.estimate(plan, Set.of());
    outcomes.put(Set.of(), new Outcome(today.millis(), Set.of()));
    foreignKeys = UnindexedKeys.of(plan, copy.snapshot().catalog(), indexes.tables());
    Candidates found = new Candidates(indexes.planWithoutIndexes(sql), written, indexes.tables());
    candidates.addAll(foreignKeys);
    candidates.addAll(found.indexes());
    tables.addAll(found.tables());
    foreignKeys.forEach(index -> tables.add(index.table()));
  }

  Prediction today() {
    return today;
  }

  Set<IndexDefinition> candidates() {
    return candidates;
  }

  static boolean isClearGain(double before, double after, double calls) {
    return before >= CLEAR_GAIN * after
        && before - after >= Math.max(LEAST_SAVED_MILLIS_EACH, LEAST_SAVED_MILLIS / calls);
  }

  Outcome with(Set<IndexDefinition> all) throws SQLException {
    Set<IndexDefinition> shown =
        all.stream().filter(index -> tables.contains(index.table())).collect(Collectors.toSet());
    Outcome outcome = outcomes.get(shown);
    if (outcome == null) {
      indexes.show(shown);
      Plan plan = copy.plan(sql);
      Set<IndexDefinition> used = new LinkedHashSet<>();
      plan.nodes().forEach(node -> indexes.named(node.target().index()).ifPresent(used::add));
      Set<TableName> keysIndexed = keysIndexed(shown, used);
      outcome = outcomes.get(used);
      if (outcome == null || !outcome.used().equals(used)) {
        outcome = new Outcome(copy.estimate(plan, keysIndexed).millis(), used);
        outcomes.put(used, outcome);
      }
      outcomes.put(shown, outcome);
    }
    return outcome;
  }

  /** Returns the tables all of whose unindexed foreign keys are now served, and adds by what. */
  private Set<TableName> keysIndexed(Set<IndexDefinition> shown, Set<IndexDefinition> used) {
    Set<TableName> served = new HashSet<>();
    Map<TableName, List<IndexDefinition>> byTable =
        foreignKeys.stream().collect(Collectors.groupingBy(IndexDefinition::table));
    byTable.forEach(
        (table, keys) -> {
          if (shown.containsAll(keys)) {
            served.add(table);
            used.addAll(keys);
          }
        });
    return served;
  }
}
