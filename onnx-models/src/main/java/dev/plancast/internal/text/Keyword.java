package dev.plancast.internal.text;

import dev.plancast.internal.predicate.Operator;
import java.util.ArrayList;
import java.util.List;

/**
 * A run of an operand between its wildcards. Immutable.
 *
 * @param atStart whether a matching value must start with it
 * @param atEnd whether a matching value must end with it
 */
public record Keyword(String text, boolean atStart, boolean atEnd) {

  /** Returns the keywords of a pattern, unescaped, or a plain value as its own one keyword. */
  public static List<Keyword> of(Operator operator, String operand) {
    if (!operator.isPattern()) {
      return List.of(new Keyword(operand, true, true));
    }
    List<Keyword> keywords = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    boolean atStart = true;
    for (int i = 0; i < operand.length(); i++) {
      char c = operand.charAt(i);
      if (c != '%' && c != '_') {
        text.append(c == '\\' && i + 1 < operand.length() ? operand.charAt(++i) : c);
        continue;
      }
      if (!text.isEmpty()) {
        keywords.add(new Keyword(text.toString(), atStart, false));
        text.setLength(0);
      }
      atStart = false;
    }
    if (!text.isEmpty()) {
      keywords.add(new Keyword(text.toString(), atStart, true));
    }
    return keywords;
  }
}
