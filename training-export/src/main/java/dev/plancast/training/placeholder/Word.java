package dev.plancast.training.placeholder;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sql.SqlMask;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name, a keyword, an operator or a placeholder in a statement. Immutable.
 *
 * @param text in lower case unless it was quoted; a string is one apostrophe
 */
record Word(String text, int start, int end, boolean isPlaceholder) {

  private static final Pattern WORD =
      Pattern.compile(
          "'+|\"+|\\$\\d+|[\\w\\P{ASCII}][\\w$\\P{ASCII}]*|\\?\\?|\\|\\||::|<@|[<>=!~@-]*[<>=~]|\\S");

  /** In {@code doc ? 'key'} and {@code doc ?| keys}, the mark is an operator of jsonb. */
  private static final Pattern OPERAND = Pattern.compile("\\s*['$?]|&|\\|(?!\\|)");

  static List<Word> of(String sql) {
    String mask = SqlMask.of(sql);
    List<Word> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(mask); word.find(); ) {
      String text = word.group().toLowerCase(Locale.ROOT);
      boolean placeholder =
          text.equals("?")
              ? !OPERAND.matcher(mask).region(word.end(), mask.length()).lookingAt()
              : text.startsWith("$") && text.length() > 1;
      if (text.startsWith("'") || text.startsWith("\"")) {
        String quoted = sql.substring(word.start(), word.end());
        text = Quotes.isQuotedName(quoted) ? Quotes.unquotedName(quoted) : "'";
      }
      words.add(new Word(text, word.start(), word.end(), placeholder));
    }
    return words;
  }

  /** Returns a word's text, or an empty one beyond either end. */
  static String at(List<Word> words, int index) {
    return index < 0 || index >= words.size() ? "" : words.get(index).text();
  }
}
