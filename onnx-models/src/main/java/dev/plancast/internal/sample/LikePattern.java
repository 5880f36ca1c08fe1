package dev.plancast.internal.sample;

import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.function.SqlType;
import dev.plancast.internal.function.Texts;
import java.util.Arrays;
import java.util.BitSet;

/** A LIKE pattern with the backslash as its escape. For one thread. */
final class LikePattern {

  private static final int ANY_RUN = -1;
  private static final int ANY_ONE = -2;

  /** Matching is declined once it has taken this many steps more than the texts' lengths allow. */
  private static final long SPARE_STEPS = 1_000_000;

  private static final int STEPS_PER_CHARACTER = 4;

  /** Code points and wildcards. */
  private final int[] steps;

  private long stepsLeft = SPARE_STEPS;

  LikePattern(String pattern) {
    int[] points = pattern.codePoints().toArray();
    int count = 0;
    for (int i = 0; i < points.length; i++) {
      int step = points[i] == '%' ? ANY_RUN : points[i] == '_' ? ANY_ONE : points[i];
      if (step == '\\') {
        // PostgreSQL refuses a pattern that ends in its escape.
        InexactEvaluationException.unless(++i < points.length);
        step = points[i];
      }
      if (step != ANY_RUN || count == 0 || points[count - 1] != ANY_RUN) {
        points[count++] = step;
      }
    }
    steps = Arrays.copyOf(points, count);
  }

  /** Returns the codes of the values that match. */
  BitSet codes(Dictionary values) {
    BitSet codes = new BitSet(values.size() + 1);
    String prefix = literalAt(0);
    if (prefix.isEmpty()) {
      values.forEachHolding(longestLiteral(), code -> codes.set(code, matches(values.text(code))));
      return codes;
    }
    int from = Math.abs(values.search(prefix, SqlType.TEXT));
    int to = values.firstWhere(from, code -> !values.text(code).startsWith(prefix));
    if (steps.length == Texts.length(prefix) + 1 && steps[steps.length - 1] == ANY_RUN) {
      codes.set(from, to);
      return codes;
    }
    for (int code = from; code < to; code++) {
      codes.set(code, matches(values.text(code)));
    }
    return codes;
  }

  /** Only the latest {@code %} is ever retried, which keeps the work within text times pattern. */
  private boolean matches(String text) {
    int step = 0;
    int at = 0;
    int retryStep = -1;
    int retryAt = 0;
    stepsLeft += (long) STEPS_PER_CHARACTER * text.length();
    while (at < text.length()) {
      InexactEvaluationException.unless(--stepsLeft > 0);
      int c = text.codePointAt(at);
      if (step < steps.length && steps[step] == ANY_RUN) {
        retryStep = ++step;
        retryAt = at;
        if (step == steps.length) {
          return true;
        }
      } else if (step < steps.length && (steps[step] == c || steps[step] == ANY_ONE)) {
        step++;
        at += Character.charCount(c);
      } else if (retryStep < 0) {
        return false;
      } else {
        step = retryStep;
        retryAt += Character.charCount(text.codePointAt(retryAt));
        at = retryAt;
      }
    }
    return step == steps.length || (step == steps.length - 1 && steps[step] == ANY_RUN);
  }

  private String literalAt(int from) {
    int to = from;
    while (to < steps.length && steps[to] >= 0) {
      to++;
    }
    return new String(steps, from, to - from);
  }

  private String longestLiteral() {
    String longest = "";
    int from = 0;
    while (from < steps.length) {
      String literal = literalAt(from);
      longest = literal.length() > longest.length() ? literal : longest;
      from += Texts.length(literal) + 1;
    }
    return longest;
  }
}
