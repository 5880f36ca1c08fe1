package dev.plancast.training.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The paper's greedy set cover: few rules that extract the workload's strings, and fewer strings in
 * all than a bound. It follows the prose. The pseudocode sorts by what a rule extracts outside the
 * workload, and never looks at what is still uncovered.
 */
final class RuleSelection {

  /** Each try reads all the values, so this bounds the work. */
  private static final int MAX_TRIES = 200;

  private RuleSelection() {}

  /**
   * Selects rules. Where no rules within the bound cover a string, it stays uncovered.
   *
   * @param candidates each rule with the workload's strings that it extracts
   */
  static List<Rule> select(Map<Rule, Set<String>> candidates, List<String> values, int bound) {
    // Of rules that cover alike, the most general serves later workloads best.
    List<Map.Entry<Rule, Set<String>>> untried = new ArrayList<>(candidates.entrySet());
    untried.sort(
        Map.Entry.comparingByKey(
            Comparator.comparingInt(Rule::literalLength)
                .thenComparingInt(rule -> rule.pattern().size())));
    Map<Rule, Set<String>> selected = new LinkedHashMap<>();
    Set<String> dictionary = Set.of();
    for (int tries = 0; tries < MAX_TRIES; tries++) {
      Optional<Rule> best = takeBest(untried, dictionary);
      if (best.isEmpty()) {
        break;
      }
      selected.put(best.get(), extractAll(best.get(), values));
      for (dictionary = union(selected); dictionary.size() >= bound; dictionary = union(selected)) {
        selected.remove(largest(selected));
      }
    }
    return List.copyOf(selected.keySet());
  }

  private static Optional<Rule> takeBest(
      List<Map.Entry<Rule, Set<String>>> untried, Set<String> covered) {
    int best = -1;
    long most = 0;
    for (int i = 0; i < untried.size(); i++) {
      Set<String> strings = untried.get(i).getValue();
      if (strings.size() > most) {
        long gain = strings.stream().filter(string -> !covered.contains(string)).count();
        best = gain > most ? i : best;
        most = Math.max(most, gain);
      }
    }
    return best < 0 ? Optional.empty() : Optional.of(untried.remove(best).getKey());
  }

  private static Set<String> extractAll(Rule rule, List<String> values) {
    Set<String> strings = new HashSet<>();
    values.forEach(value -> rule.extract(value).forEach(found -> strings.add(found.text())));
    return strings;
  }

  private static Set<String> union(Map<Rule, Set<String>> selected) {
    Set<String> union = new HashSet<>();
    selected.values().forEach(union::addAll);
    return union;
  }

  private static Rule largest(Map<Rule, Set<String>> selected) {
    return Collections.max(
            selected.entrySet(), Map.Entry.comparingByValue(Comparator.comparingInt(Set::size)))
        .getKey();
  }
}
