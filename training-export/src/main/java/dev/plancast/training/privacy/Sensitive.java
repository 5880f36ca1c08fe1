package dev.plancast.training.privacy;

import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.util.Collection;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Recognizes secrets by their names, and people's data by its values. */
final class Sensitive {

  private static final String SECRET =
      "pass(?:word|wd|phrase|code)?|pwd|secret|token|salt|hash|digest|credential|otp|totp|pin|ssn|cv[vc]|iban"
          + "|(?:api|access|auth|private|session|signing|encryption|licen[cs]e)_?key"
          + "|(?:card|account|passport|security)_?(?:number|no)|(?:reset|recovery|backup|verification|auth)_?code";

  /** These are secrets even inside a longer word, as in {@code passwordhash}. */
  private static final String UNMISTAKABLE = "password|passwd|secret(?!ar)|token";

  private static final Pattern HAS_SECRET =
      Pattern.compile("(?:^|_)(?:" + SECRET + ")s?(?:_|$)|" + UNMISTAKABLE);
  private static final Pattern ENDS_IN_SECRET = Pattern.compile("(?:^|_)(?:" + SECRET + ")$");
  private static final Pattern CONTACT =
      Pattern.compile(
          "(?:^|_)(?:e_?mail|(?:tele)?phone|mobile|fax|ip)(?:_(?:address|addr|number|no))?$");
  private static final Pattern WORD_BREAK = Pattern.compile("(?<=[a-z])(?=[A-Z])|[^A-Za-z]+");
  private static final Pattern ADDRESS = Pattern.compile("[\\p{L}\\d]@[\\p{L}\\d-]++\\.\\p{L}");

  /** Values are nearly unique if there are this many distinct ones for each that occurs. */
  private static final double NEARLY_UNIQUE = 0.9;

  /** With this many other values, one that fills many rows is taken for a default, such as ''. */
  private static final int VALUES_BESIDE_A_DEFAULT = 20;

  /** A column is of e-mail addresses if this share of its distinct values has one. */
  private static final double ADDRESS_SHARE = 0.1;

  private Sensitive() {}

  static boolean namesSecret(String name) {
    return HAS_SECRET.matcher(words(name)).find();
  }

  /** A number is a secret under a name like {@code card_pin}, but not {@code token_count}. */
  static boolean namesSecretNumber(String name) {
    return ENDS_IN_SECRET.matcher(words(name)).find();
  }

  /** Tells whether a name suggests values so short or regular that a digest could be guessed. */
  static boolean namesContact(String name) {
    return CONTACT.matcher(words(name)).find();
  }

  static boolean hasAddress(String text) {
    return text.indexOf('@') >= 0 && ADDRESS.matcher(text).find();
  }

  static boolean areAddresses(Collection<String> values) {
    return values.stream().filter(Sensitive::hasAddress).count() > ADDRESS_SHARE * values.size();
  }

  /** Judges values by how many rows hold each. */
  static boolean areNearlyUnique(Map<String, Integer> rows) {
    IntSummaryStatistics counts =
        rows.values().stream().mapToInt(Integer::intValue).summaryStatistics();
    int aside = rows.size() > VALUES_BESIDE_A_DEFAULT ? counts.getMax() - 1 : 0;
    return !rows.isEmpty() && rows.size() >= NEARLY_UNIQUE * (counts.getSum() - aside);
  }

  /** Returns each of a column's texts with the number of sampled rows that hold it. */
  static Map<String, Integer> rowsByText(TableSample sample, ColumnSample column) {
    int[] rows = new int[column.distinct() + 1];
    for (int row = 0; row < sample.size(); row++) {
      rows[column.code(row)]++;
    }
    Map<String, Integer> byText = new HashMap<>();
    for (int code = 1; code < rows.length; code++) {
      byText.put(column.text(code), rows[code]);
    }
    return byText;
  }

  private static String words(String name) {
    return String.join("_", WORD_BREAK.split(name)).toLowerCase(Locale.ROOT);
  }
}
