package dev.plancast.internal.privacy;

import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Recognizes secrets by their names, and people's data by its values. */
public final class Sensitive {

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
  private static final Pattern CATEGORY =
      Pattern.compile(
          "(?:^|_)(?:status|state|phase|stage|d?type|kind|category|priority|severity|level|tier|plan|role"
              + "|channel|country|region|currency|language|locale)(?:_code)?$");

  /** In a URL, the sign is written as {@code %40}. */
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?<![\\p{L}\\p{N}._+'-])[\\p{L}\\p{N}._+'-]++(?:@|%40)(?:[\\p{L}\\p{N}-]++\\.){1,9}\\p{L}[\\p{L}\\p{N}-]*+");

  /** Values are nearly unique if there are this many distinct ones for each that occurs. */
  private static final double NEARLY_UNIQUE = 0.9;

  /** With this many other values, one that fills many rows is taken for a default, such as ''. */
  private static final int VALUES_BESIDE_A_DEFAULT = 20;

  /** A column is of e-mail addresses if this share of its distinct values has one. */
  private static final double ADDRESS_SHARE = 0.1;

  private Sensitive() {}

  public static boolean namesSecret(String name) {
    return HAS_SECRET.matcher(words(name)).find();
  }

  /**
   * A number or a time is a secret under a name like {@code card_pin}, but not {@code token_count}.
   */
  public static boolean endsInSecret(String name) {
    return ENDS_IN_SECRET.matcher(words(name)).find();
  }

  /** Tells whether a name suggests values so short or regular that a digest could be guessed. */
  public static boolean namesContact(String name) {
    return CONTACT.matcher(words(name)).find();
  }

  /**
   * Tells whether a name suggests a few words that many rows share, as {@code order_status} does.
   */
  static boolean namesCategory(String name) {
    return CATEGORY.matcher(words(name)).find() && !namesSecret(name);
  }

  public static boolean hasAddress(String text) {
    return (text.indexOf('@') >= 0 || text.contains("%40")) && ADDRESS.matcher(text).find();
  }

  /** Tells whether a text is an e-mail address and nothing else. */
  public static boolean isAddress(String text) {
    return ADDRESS.matcher(text).matches();
  }

  public static String replaceAddresses(String text, UnaryOperator<String> replacement) {
    return hasAddress(text)
        ? ADDRESS.matcher(text).replaceAll(address -> replacement.apply(address.group()))
        : text;
  }

  public static boolean areAddresses(Collection<String> values) {
    return values.stream().filter(Sensitive::hasAddress).count() > ADDRESS_SHARE * values.size();
  }

  /** Judges values by how many rows hold each. */
  public static boolean areNearlyUnique(Map<String, Integer> rows) {
    IntSummaryStatistics counts =
        rows.values().stream().mapToInt(Integer::intValue).summaryStatistics();
    int aside = rows.size() > VALUES_BESIDE_A_DEFAULT ? counts.getMax() - 1 : 0;
    return !rows.isEmpty() && rows.size() >= NEARLY_UNIQUE * (counts.getSum() - aside);
  }

  private static String words(String name) {
    return String.join("_", WORD_BREAK.split(name)).toLowerCase(Locale.ROOT);
  }
}
