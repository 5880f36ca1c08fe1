package dev.plancast.training.advice;

import dev.plancast.internal.sql.SqlTokens;
import dev.plancast.training.advice.IndexSearch.Weighted;
import dev.plancast.training.advice.StatementTrials.Outcome;
import dev.plancast.training.copy.PlanningCopy;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Proposes indexes, having tried each on a planning copy. Between its calls the copy plans as it
 * did before. For one thread.
 */
public final class Advisor implements AutoCloseable {
  /** Statements that differ only in their values are judged by this many of them. */
  private static final int TRIED_OF_A_SHAPE = 4;

  /**
   * A statement of a workload. Immutable.
   *
   * @param written as the user gave it
   * @param sql the same with a value for each placeholder
   */
  public record Request(String written, String sql) {}

  private final PlanningCopy copy;
  private final TrialIndexes indexes;
  private final Map<Request, StatementTrials> trials = new HashMap<>();

  public Advisor(PlanningCopy copy) throws SQLException {
    this.copy = copy;
    this.indexes = new TrialIndexes(copy);
  }

  /** Plans a statement as the schema is, and throws if the server or the model can't. */
  public void prepare(Request request) throws SQLException {
    trials(request);
  }

  /** Returns the best indexes for one statement alone. */
  public Advice advise(Request request) throws SQLException {
    return advise(request, choose(Map.of(request, 1.0), Double.POSITIVE_INFINITY));
  }

  /** Returns what some indexes of {@link #choose} would do for a statement. */
  public Advice advise(Request request, List<ProposedIndex> chosen) throws SQLException {
    StatementTrials statement = trials(request);
    double millis = statement.today().millis();
    String cause = statement.today().cause();
    Set<IndexDefinition> shown = new LinkedHashSet<>();
    chosen.forEach(index -> shown.add(index.definition()));
    Outcome outcome = statement.with(shown);
    indexes.show(Set.of());
    // An index that another statement needs is no advice for one that it hardly helps.
    return StatementTrials.isClearGain(millis, outcome.millis(), Double.POSITIVE_INFINITY)
        ? new Advice(
            millis,
            outcome.millis(),
            chosen.stream().filter(index -> outcome.used().contains(index.definition())).toList(),
            cause)
        : new Advice(millis, millis, List.of(), cause);
  }

  /**
   * Returns the indexes that save a workload the most time, the most valuable first.
   *
   * @param calls how often each statement runs
   */
  public List<ProposedIndex> choose(Map<Request, Double> calls, double maxMegabytes)
      throws SQLException {
    List<Weighted> workload = representatives(calls);
    indexes.build(worthTrying(workload));
    Set<IndexDefinition> chosen = new IndexSearch(indexes, workload, maxMegabytes).choose();
    indexes.show(Set.of());
    return chosen.stream().map(indexes::proposal).toList();
  }

  /** Returns every index that is tried for some statements, so that a peer can choose from them. */
  public List<ProposedIndex> candidates(Collection<Request> requests) throws SQLException {
    List<Weighted> workload = new ArrayList<>();
    for (Request request : requests) {
      workload.add(new Weighted(trials(request), 1));
    }
    Set<IndexDefinition> all = worthTrying(workload);
    indexes.build(all);
    return all.stream().filter(indexes::isBuilt).map(indexes::proposal).toList();
  }

  @Override
  public void close() throws SQLException {
    indexes.close();
  }

  private static Set<IndexDefinition> worthTrying(List<Weighted> workload) {
    Set<IndexDefinition> all = new LinkedHashSet<>();
    workload.stream()
        .filter(it -> StatementTrials.isClearGain(it.trials().today().millis(), 0, it.calls()))
        .forEach(it -> all.addAll(it.trials().candidates()));
    return all;
  }

  /** Takes a few of each shape, from the cheapest to the costliest, with the others' calls. */
  private List<Weighted> representatives(Map<Request, Double> calls) throws SQLException {
    Map<String, List<Weighted>> byShape = new LinkedHashMap<>();
    for (Map.Entry<Request, Double> statement : calls.entrySet()) {
      byShape
          .computeIfAbsent(
              SqlTokens.of(statement.getKey().written()).shape(), shape -> new ArrayList<>())
          .add(new Weighted(trials(statement.getKey()), statement.getValue()));
    }
    List<Weighted> taken = new ArrayList<>();
    for (List<Weighted> alike : byShape.values()) {
      alike.sort(Comparator.comparingDouble(it -> it.trials().today().millis()));
      int parts = Math.min(TRIED_OF_A_SHAPE, alike.size());
      for (int i = 0; i < parts; i++) {
        List<Weighted> part =
            alike.subList(i * alike.size() / parts, (i + 1) * alike.size() / parts);
        StatementTrials costliest = part.get(part.size() - 1).trials();
        double millis =
            part.stream().mapToDouble(it -> it.calls() * it.trials().today().millis()).sum();
        taken.add(new Weighted(costliest, millis / costliest.today().millis()));
      }
    }
    return taken;
  }

  private StatementTrials trials(Request request) throws SQLException {
    if (!trials.containsKey(request)) {
      trials.put(request, new StatementTrials(copy, indexes, request.sql(), request.written()));
    }
    return Objects.requireNonNull(trials.get(request));
  }
}
