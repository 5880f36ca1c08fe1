package dev.plancast.training.text;

import static java.util.stream.Collectors.joining;

import dev.plancast.internal.text.Keyword;
import java.util.ArrayList;
import java.util.List;

/**
 * The paper's rule: wherever a pattern matches in a value, take the first or last characters of the
 * match. Immutable.
 *
 * @param length how many code points to take
 */
record Rule(StringFunction function, List<PatternPart> pattern, int length) {

  enum StringFunction {
    PREFIX,
    SUFFIX
  }

  /** Returns a substring for each match, from the left. Matches may overlap. */
  List<Keyword> extract(String value) {
    List<Keyword> found = new ArrayList<>();
    for (int at = 0; at < value.length(); at = nextStart(value, at)) {
      int end = match(value, at, 0);
      if (end >= 0 && value.codePointCount(at, end) >= length) {
        int from = function == StringFunction.PREFIX ? at : value.offsetByCodePoints(end, -length);
        int to = value.offsetByCodePoints(from, length);
        found.add(new Keyword(value.substring(from, to), from == 0, to == value.length()));
      }
    }
    return found;
  }

  /** A pattern that begins with a run matches only from the run's first character. */
  private int nextStart(String value, int at) {
    int afterRun = pattern.get(0) instanceof PatternPart.Run run ? endOf(run, value, at) : at;
    return Math.max(afterRun, value.offsetByCodePoints(at, 1));
  }

  /** Counts the characters that the pattern spells out. A rule with fewer is more general. */
  int literalLength() {
    return pattern.stream()
        .mapToInt(step -> step instanceof PatternPart.Token token ? token.text().length() : 0)
        .sum();
  }

  /** Returns where the longest match of the steps from {@code step} on ends, or -1. */
  private int match(String value, int at, int step) {
    if (step == pattern.size()) {
      return at;
    }
    if (pattern.get(step) instanceof PatternPart.Token token) {
      return value.startsWith(token.text(), at)
          ? match(value, at + token.text().length(), step + 1)
          : -1;
    }
    int end = endOf((PatternPart.Run) pattern.get(step), value, at);
    for (; end > at; end -= Character.charCount(value.codePointBefore(end))) {
      int rest = match(value, end, step + 1);
      if (rest >= 0) {
        return rest;
      }
    }
    return -1;
  }

  private static int endOf(PatternPart.Run run, String value, int from) {
    int end = from;
    while (end < value.length() && run.holds(value.codePointAt(end))) {
      end += Character.charCount(value.codePointAt(end));
    }
    return end;
  }

  /** Writes the rule as the paper does, such as {@code <PREFIX, PC Pt(in), 3>}. */
  @Override
  public String toString() {
    String steps = pattern.stream().map(PatternPart::toString).collect(joining(" "));
    return "<" + function + ", " + steps + ", " + length + ">";
  }
}
