package dev.plancast.training.text;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.text.Keyword;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The rules selected for one column. Immutable.
 *
 * @param logged those that cover the workload's patterns
 * @param derived those that cover patterns cut from the values, for searches that the log lacks
 */
record ColumnRules(List<Rule> logged, List<Rule> derived) {

  static final ColumnRules NONE = new ColumnRules(List.of(), List.of());

  /** The paper's bound B, for each of the two lists. */
  private static final int MAX_SUBSTRINGS = 8_000;

  private static final int MAX_KEYWORD_LENGTH = 40;
  private static final int MAX_LOGGED_PATTERNS = 100;
  private static final int DERIVED_FROM_VALUES = 3;

  static ColumnRules of(TextColumn column) {
    if (column.sample().kind() != Table.Kind.TEXT) {
      return NONE;
    }
    List<String> values = column.codes().distinct().mapToObj(column::abridged).toList();
    RuleGeneration logged = new RuleGeneration();
    column.workload().stream()
        .filter(operand -> operand.operator().isPattern())
        .limit(MAX_LOGGED_PATTERNS)
        .forEach(
            operand -> {
              for (Keyword keyword : Keyword.of(operand.operator(), operand.operand())) {
                if (keyword.text().length() <= MAX_KEYWORD_LENGTH) {
                  logged.add(keyword, operand.operator().ignoresCase(), values);
                }
              }
            });
    RuleGeneration derived = new RuleGeneration();
    for (String value : values.subList(0, Math.min(values.size(), DERIVED_FROM_VALUES))) {
      keywordsOf(value).forEach(keyword -> derived.add(keyword, false, List.of(value)));
    }
    return new ColumnRules(
        RuleSelection.select(logged.candidates(), values, MAX_SUBSTRINGS),
        RuleSelection.select(derived.candidates(), values, MAX_SUBSTRINGS));
  }

  List<Rule> all() {
    return Stream.concat(logged.stream(), derived.stream()).distinct().toList();
  }

  /** Cuts what people search for: a value's first letters, its last, and its last word. */
  private static List<Keyword> keywordsOf(String value) {
    int[] characters = value.codePoints().toArray();
    List<Keyword> keywords = new ArrayList<>();
    for (int length = 1; length <= Math.min(3, characters.length - 1); length++) {
      keywords.add(new Keyword(new String(characters, 0, length), true, false));
    }
    if (characters.length > 3) {
      keywords.add(new Keyword(new String(characters, characters.length - 3, 3), false, true));
    }
    String word = value.substring(value.lastIndexOf(' ') + 1);
    if (!word.isEmpty() && word.length() < Math.min(value.length(), MAX_KEYWORD_LENGTH)) {
      keywords.add(new Keyword(word, false, false));
    }
    return keywords;
  }
}
