package dev.plancast.training.text;

import dev.plancast.internal.text.Keyword;
import dev.plancast.training.text.Rule.StringFunction;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The values of a column and the substrings that its rules extract from them. Immutable. */
final class ColumnTerms {

  /** A longer value is found through its substrings alone. */
  private static final int MAX_TERM_LENGTH = 64;

  private final TextColumn column;
  private final Map<String, DictionaryTerm> byText = new LinkedHashMap<>();
  private final Map<Integer, List<DictionaryTerm>> byCode = new HashMap<>();

  ColumnTerms(TextColumn column, List<Rule> rules) {
    this.column = column;
    column
        .codes()
        .forEach(
            code ->
                byCode.computeIfAbsent(code, c -> extract(c, rules)).forEach(t -> t.addRows(1)));
    for (StringOperand operand : column.workload()) {
      for (Keyword keyword : Keyword.of(operand.operator(), operand.operand())) {
        DictionaryTerm term = byText.get(keyword.text());
        if (term != null) {
          term.want();
        }
      }
    }
  }

  TextColumn column() {
    return column;
  }

  /** Returns the workload's own strings first, and then the others from the commonest down. */
  List<DictionaryTerm> ranked() {
    return byText.values().stream()
        .sorted(
            Comparator.comparing(DictionaryTerm::wanted)
                .thenComparingInt(DictionaryTerm::rows)
                .reversed())
        .toList();
  }

  List<DictionaryTerm> inRow(int row) {
    return byCode.getOrDefault(column.sample().code(row), List.of());
  }

  private List<DictionaryTerm> extract(int code, List<Rule> rules) {
    String value = column.abridged(code);
    Set<DictionaryTerm> terms = new LinkedHashSet<>();
    if (!value.isEmpty() && value.length() <= MAX_TERM_LENGTH) {
      terms.add(term(new Keyword(value, true, true), StringFunction.PREFIX));
    }
    for (Rule rule : rules) {
      rule.extract(value).forEach(found -> terms.add(term(found, rule.function())));
    }
    return List.copyOf(terms);
  }

  private DictionaryTerm term(Keyword place, StringFunction function) {
    DictionaryTerm term = byText.computeIfAbsent(place.text(), DictionaryTerm::new);
    term.found(place, function);
    return term;
  }
}
