package dev.plancast.training.placeholder;

import dev.plancast.training.placeholder.Mentions.Mention;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * How a placeholder is compared with a column. Immutable.
 *
 * @param operator such as {@code <} or {@code like}; the upper end of a BETWEEN reads as {@code <=}
 * @param function what is applied to the column first, or empty
 */
record Use(Mention mention, String operator, String function) {

  private static final Set<String> COMPARISONS =
      Set.of(
          "=", "<>", "!=", "<", "<=", ">", ">=", "like", "ilike", "~~", "in", "between", "@>",
          "<@");
  private static final Set<String> BOUNDARIES =
      Set.of(
          "", "select", "where", "on", "having", "and", "or", "when", "then", "else", "set", "by");

  /** Finds the nearest column on the other side of the comparison that a placeholder is in. */
  static Optional<Use> find(List<Word> words, int placeholder, Mentions mentions) {
    if (Word.at(words, placeholder - 1).equals("(")
        && Word.at(words, placeholder + 1).equals(",")
        && !Word.at(words, placeholder - 2).equals("in")) {
      return Optional.empty();
    }
    int at = placeholder - 1;
    // The values of a list have one use, which the caller remembers.
    while (!BOUNDARIES.contains(Word.at(words, at)) && !COMPARISONS.contains(Word.at(words, at))) {
      at--;
    }
    String operator = Word.at(words, at);
    if (operator.equals("and") && opensRange(words, at)) {
      operator = "<=";
      at = rangeStart(words, at);
    }
    if (COMPARISONS.contains(operator)) {
      return column(words, at, -1, operator, mentions);
    }
    String next = Word.at(words, placeholder + 1);
    return COMPARISONS.contains(next)
        ? column(words, placeholder + 1, 1, "=", mentions)
        : Optional.empty();
  }

  private static boolean opensRange(List<Word> words, int and) {
    return Word.at(words, rangeStart(words, and)).equals("between");
  }

  private static int rangeStart(List<Word> words, int and) {
    int at = and - 1;
    while (!BOUNDARIES.contains(Word.at(words, at)) && !Word.at(words, at).equals("between")) {
      at--;
    }
    return at;
  }

  private static Optional<Use> column(
      List<Word> words, int from, int step, String operator, Mentions mentions) {
    for (int at = from + step; !BOUNDARIES.contains(Word.at(words, at)); at += step) {
      Optional<Mention> column = mentions.column(at);
      if (column.isPresent()) {
        boolean wrapped = step < 0 && Word.at(words, from - 1).equals(")");
        String function = wrapped ? function(words, at) : "";
        return Optional.of(new Use(column.get(), operator, function));
      }
    }
    return Optional.empty();
  }

  private static String function(List<Word> words, int column) {
    int open = column;
    while (open > 0 && !Word.at(words, open).equals("(")) {
      open--;
    }
    String name = Word.at(words, open - 1);
    return name.equals("extract") ? Word.at(words, open + 1) : name;
  }
}
