package dev.plancast.training.advice;

import dev.plancast.training.advice.StatementTrials.Outcome;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;

/** Chooses a small set of indexes by the time that it saves a workload. For one thread. */
final class IndexSearch {
  /** Savings within this share of each other are equal, and then the smaller index is better. */
  private static final double SAME_SAVING = 0.03;

  /** The same for the times that are left, since a hundredfold gain hides a thousandfold one. */
  private static final double SAME_TIME = 1.5;

  private static final double SAME_MILLIS = 1;

  /** A statement, and how many calls it stands for. */
  record Weighted(StatementTrials trials, double calls) {}

  /**
   * Indexes that help a statement together.
   *
   * @param worth what they save beside those that were chosen by then
   */
  private record Option(Set<IndexDefinition> indexes, double worth, int chosenByThen) {}

  private final TrialIndexes trial;
  private final List<Weighted> workload;
  private final double maxMegabytes;

  IndexSearch(TrialIndexes trial, List<Weighted> workload, double maxMegabytes) {
    this.trial = trial;
    this.workload = workload;
    this.maxMegabytes = maxMegabytes;
  }

  /** Returns the indexes, the most valuable first. */
  Set<IndexDefinition> choose() throws SQLException {
    Set<Set<IndexDefinition>> options = new LinkedHashSet<>();
    for (Weighted statement : workload) {
      options.addAll(options(statement));
    }
    Set<IndexDefinition> chosen = new LinkedHashSet<>();
    PriorityQueue<Option> queue =
        new PriorityQueue<>(Comparator.comparingDouble(Option::worth).reversed());
    for (Set<IndexDefinition> option : options) {
      queue.add(new Option(option, worth(option, chosen), 0));
    }
    // An option seldom gains by another's choice, so only the best need be judged again.
    for (int round = 0; !queue.isEmpty(); ) {
      Option best = queue.remove();
      if (best.worth() > 0 && best.chosenByThen() < round) {
        queue.add(new Option(best.indexes(), worth(best.indexes(), chosen), round));
      } else if (best.worth() > 0) {
        chosen.addAll(best.indexes());
        dropRedundant(chosen);
        round++;
      }
    }
    return chosen;
  }

  /** Returns the best indexes for one statement, and under a limit on size the lesser ones too. */
  private List<Set<IndexDefinition>> options(Weighted statement) throws SQLException {
    StatementTrials trials = statement.trials();
    List<IndexDefinition> candidates = trials.candidates().stream().filter(trial::isBuilt).toList();
    List<Outcome> outcomes = new ArrayList<>(List.of(trials.with(Set.of())));
    for (IndexDefinition index : candidates) {
      outcomes.add(trials.with(Set.of(index)));
    }
    Set<IndexDefinition> first = best(trials, outcomes).used();
    for (IndexDefinition second : first.isEmpty() ? List.<IndexDefinition>of() : candidates) {
      if (first.stream().noneMatch(index -> index.table().equals(second.table()))) {
        outcomes.add(withoutIdle(statement, trials.with(union(first, Set.of(second)))));
      }
    }
    // The arms of an OR, or the levels of a cascade, may gain nothing until each has its index.
    outcomes.add(withoutIdle(statement, trials.with(Set.copyOf(candidates))));
    outcomes.removeIf(
        it ->
            !StatementTrials.isClearGain(trials.today().millis(), it.millis(), statement.calls()));
    if (!outcomes.isEmpty() && Double.isInfinite(maxMegabytes)) {
      return List.of(best(trials, outcomes).used());
    }
    return outcomes.stream()
        .filter(it -> outcomes.stream().noneMatch(other -> isBetter(other, it)))
        .map(Outcome::used)
        .toList();
  }

  private boolean isBetter(Outcome one, Outcome other) {
    return one.millis() <= other.millis() && megabytes(one.used()) < megabytes(other.used());
  }

  /** Of those that are about as fast as the fastest, returns the fewest and smallest indexes. */
  private Outcome best(StatementTrials trials, List<Outcome> outcomes) {
    double least = outcomes.stream().mapToDouble(Outcome::millis).min().orElseThrow();
    double slack =
        Math.min(
            Math.max(SAME_MILLIS, (SAME_TIME - 1) * least), SAME_SAVING * trials.today().millis());
    return outcomes.stream()
        .filter(it -> it.millis() <= least + slack)
        .min(
            Comparator.<Outcome>comparingInt(it -> it.used().size())
                .thenComparingDouble(it -> megabytes(it.used())))
        .orElseThrow();
  }

  /** Leaves out each index without which a statement is hardly slower. */
  private static Outcome withoutIdle(Weighted statement, Outcome outcome) throws SQLException {
    Outcome kept = outcome;
    for (IndexDefinition index : outcome.used()) {
      Outcome without = statement.trials().with(without(kept.used(), index));
      if (!StatementTrials.isClearGain(without.millis(), outcome.millis(), statement.calls())) {
        kept = without;
      }
    }
    return kept;
  }

  /** Returns the time saved, for each megabyte if those are limited, or 0 without a clear gain. */
  private double worth(Set<IndexDefinition> option, Set<IndexDefinition> chosen)
      throws SQLException {
    Set<IndexDefinition> more = union(chosen, option);
    double added = megabytes(more) - megabytes(chosen);
    if (added == 0 || megabytes(more) > maxMegabytes) {
      return 0;
    }
    return clearSaving(chosen, more) / (Double.isInfinite(maxMegabytes) ? 1 : added);
  }

  /** Returns what the workload saves in all, or 0 unless some statement clearly gains. */
  private double clearSaving(Set<IndexDefinition> fewer, Set<IndexDefinition> more)
      throws SQLException {
    double[] before = millis(fewer);
    double[] after = millis(more);
    double saved = 0;
    boolean clear = false;
    for (int i = 0; i < before.length; i++) {
      double calls = workload.get(i).calls();
      saved += calls * (before[i] - after[i]);
      clear |= StatementTrials.isClearGain(before[i], after[i], calls);
    }
    return clear ? saved : 0;
  }

  private double[] millis(Set<IndexDefinition> indexes) throws SQLException {
    double[] millis = new double[workload.size()];
    for (int i = 0; i < millis.length; i++) {
      millis[i] = workload.get(i).trials().with(indexes).millis();
    }
    return millis;
  }

  /** A later index may do the work of an earlier one, as (a, b) does that of (a). */
  private void dropRedundant(Set<IndexDefinition> chosen) throws SQLException {
    for (IndexDefinition index : List.copyOf(chosen)) {
      boolean hasRival =
          chosen.stream().anyMatch(it -> !it.equals(index) && sharesFirstKey(it, index));
      if (hasRival && clearSaving(without(chosen, index), chosen) <= 0) {
        chosen.remove(index);
      }
    }
  }

  private static boolean sharesFirstKey(IndexDefinition one, IndexDefinition other) {
    return one.table().equals(other.table()) && one.keys().contains(other.keys().get(0));
  }

  private double megabytes(Set<IndexDefinition> indexes) {
    return indexes.stream().mapToDouble(index -> trial.proposal(index).megabytes()).sum();
  }

  private static Set<IndexDefinition> union(Set<IndexDefinition> some, Set<IndexDefinition> more) {
    Set<IndexDefinition> all = new HashSet<>(some);
    all.addAll(more);
    return all;
  }

  private static Set<IndexDefinition> without(Set<IndexDefinition> all, IndexDefinition one) {
    return all.stream().filter(index -> !index.equals(one)).collect(Collectors.toSet());
  }
}
