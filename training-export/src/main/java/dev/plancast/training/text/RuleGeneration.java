package dev.plancast.training.text;

import dev.plancast.internal.text.Keyword;
import dev.plancast.training.text.Rule.StringFunction;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds the paper's rule candidate set, from keywords and the values that they match. */
final class RuleGeneration {

  private static final int VALUES_PER_KEYWORD = 3;

  /** How many runs of characters beyond the keyword a pattern may describe. */
  private static final int CONTEXT_RUNS = 6;

  /**
   * Up to this length any stretch of a keyword may stay literal. Beyond it, an end or the whole.
   */
  private static final int SHORT_KEYWORD = 4;

  private final Map<Rule, Set<String>> candidates = new LinkedHashMap<>();

  /** A stretch of a value's code points. */
  private record Span(int from, int to) {}

  /** Returns each candidate so far, with the workload's strings that it extracts. */
  Map<Rule, Set<String>> candidates() {
    return candidates;
  }

  /** Adds the rules that extract a keyword, as the values spell it, from the first that match. */
  void add(Keyword keyword, boolean ignoreCase, List<String> values) {
    int matched = 0;
    for (int i = 0; i < values.size() && matched < VALUES_PER_KEYWORD; i++) {
      String value = values.get(i);
      int at = find(keyword, ignoreCase, value);
      if (at < 0) {
        continue;
      }
      matched++;
      String text = value.substring(at, at + keyword.text().length());
      int from = value.codePointCount(0, at);
      Span span = new Span(from, from + text.codePointCount(0, text.length()));
      if (keyword.atStart() || !keyword.atEnd()) {
        add(StringFunction.PREFIX, value, span, text);
      }
      if (keyword.atEnd() || !keyword.atStart()) {
        add(StringFunction.SUFFIX, value, span, text);
      }
    }
  }

  private void add(StringFunction function, String value, Span keyword, String text) {
    int[] characters = value.codePoints().toArray();
    for (Span match : matches(function, characters, keyword)) {
      for (Span literal : literals(keyword)) {
        Rule rule =
            new Rule(function, pattern(characters, match, literal), keyword.to() - keyword.from());
        if (rule.extract(value).stream().anyMatch(found -> found.text().equals(text))) {
          candidates.computeIfAbsent(rule, unused -> new LinkedHashSet<>()).add(text);
        }
      }
    }
  }

  private static int find(Keyword keyword, boolean ignoreCase, String value) {
    int length = keyword.text().length();
    int last = keyword.atStart() ? 0 : value.length() - length;
    for (int at = keyword.atEnd() ? value.length() - length : 0; at <= last; at++) {
      if (value.regionMatches(ignoreCase, at, keyword.text(), 0, length)) {
        return at;
      }
    }
    return -1;
  }

  /** Returns the keyword, and the keyword grown run by run away from the end that is taken. */
  private static List<Span> matches(StringFunction function, int[] characters, Span keyword) {
    List<Span> matches = new ArrayList<>(List.of(keyword));
    int step = function == StringFunction.PREFIX ? 1 : -1;
    int at = step > 0 ? keyword.to() : keyword.from() - 1;
    for (; at >= 0 && at < characters.length && matches.size() <= CONTEXT_RUNS; at += step) {
      int next = at + step;
      if (next < 0
          || next == characters.length
          || !PatternPart.of(characters[next]).equals(PatternPart.of(characters[at]))) {
        matches.add(step > 0 ? new Span(keyword.from(), next) : new Span(at, keyword.to()));
      }
    }
    return matches;
  }

  /** Returns the stretches of the keyword that a pattern may spell out, the empty one first. */
  private static List<Span> literals(Span keyword) {
    int first = keyword.from();
    int end = keyword.to();
    List<Span> literals = new ArrayList<>(List.of(new Span(first, first)));
    if (end - first > SHORT_KEYWORD) {
      literals.addAll(List.of(new Span(first, first + 1), new Span(end - 1, end), keyword));
      return literals;
    }
    for (int from = first; from < end; from++) {
      for (int to = from + 1; to <= end; to++) {
        literals.add(new Span(from, to));
      }
    }
    return literals;
  }

  private static List<PatternPart> pattern(int[] characters, Span match, Span literal) {
    List<PatternPart> steps = new ArrayList<>();
    for (int at = match.from(); at < match.to(); at++) {
      PatternPart step = PatternPart.of(characters[at]);
      if (at == literal.from() && literal.to() > at) {
        step = new PatternPart.Token(new String(characters, at, literal.to() - at));
        at = literal.to() - 1;
      }
      if (steps.isEmpty() || step instanceof PatternPart.Token || !step.equals(last(steps))) {
        steps.add(step);
      }
    }
    return List.copyOf(steps);
  }

  private static PatternPart last(List<PatternPart> steps) {
    return steps.get(steps.size() - 1);
  }
}
