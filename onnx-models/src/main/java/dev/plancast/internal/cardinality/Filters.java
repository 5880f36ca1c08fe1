package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Applies conditions to samples. The scans of a table's partitions ask the same, so each answer is
 * remembered. For one plan.
 */
final class Filters {

  /** The rows that pass the conditions which the sample can judge, and how many it can't. */
  record Result(Selection selection, int unjudged) {}

  private record Question(TableSample sample, Set<Predicate> terms) {}

  private record Term(TableSample sample, Predicate predicate) {}

  private final Samples samples;
  private final Map<Question, Result> results = new HashMap<>();
  private final Map<Term, Optional<Restriction>> restrictions = new HashMap<>();

  Filters(Samples samples) {
    this.samples = samples;
  }

  /**
   * Applies conditions on a table's own columns.
   *
   * @param plannerRows the planner's figure for just these conditions, or NaN
   */
  Result apply(TableSample sample, List<Predicate> terms, double plannerRows) {
    return results.computeIfAbsent(
        new Question(sample, Set.copyOf(terms)), unused -> select(sample, terms, plannerRows));
  }

  private Result select(TableSample sample, List<Predicate> terms, double plannerRows) {
    List<Predicate> judged = new ArrayList<>();
    // Two conditions on one column, such as the ends of a range, are far from independent.
    Map<Set<Expression>, Restriction> byColumns = new LinkedHashMap<>();
    for (Predicate term : terms) {
      Restriction restriction =
          restrictions.computeIfAbsent(new Term(sample, term), this::restrict).orElse(null);
      if (restriction != null) {
        judged.add(term);
        byColumns.merge(Set.copyOf(Leaves.of(term)), restriction, Restriction::and);
      }
    }
    int unjudged = terms.size() - judged.size();
    Conjunction conjunction =
        new Conjunction(
            sample, List.copyOf(byColumns.values()), unjudged == 0 ? plannerRows : Double.NaN);
    return new Result(conjunction.select(judged), unjudged);
  }

  private Optional<Restriction> restrict(Term term) {
    TableSample sample = term.sample();
    return sample
        .matches(term.predicate())
        .map(bits -> Restriction.of(sample, samples.parentKey(sample), term.predicate(), bits))
        .filter(it -> !samples.growth().mayAskForNewRows(sample, term.predicate(), it));
  }
}
