package dev.plancast.internal.tables;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How many rows share one value of a column, by {@code pg_stats}. Immutable.
 *
 * @param common the rows of each of the most common values, by {@link #normalized} text. It is
 *     empty for a type whose values can't be recognized by their text, such as a date.
 * @param largest the most rows of any value
 * @param uncommon the most rows of a value that isn't among the common ones
 * @param mean the average rows of such a value
 * @param correlation of the values' order with that of the rows
 * @param bytes their mean size, or 0 if unknown
 */
public record ValueCounts(
    Map<String, Double> common,
    double largest,
    double uncommon,
    double mean,
    double correlation,
    double bytes) {
  private ValueCounts(Map<String, Double> common, double largest, double uncommon, double mean) {
    this(common, largest, uncommon, mean, 0, 0);
  }

  /** Returns the counts with how the values are stored. */
  ValueCounts stored(double withRows, double meanBytes) {
    return new ValueCounts(common, largest, uncommon, mean, withRows, meanBytes);
  }

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,40}\\.?\\d{0,40}|\\.\\d{1,40})([eE][-+]?\\d{1,2})?");

  /** ANALYZE reads this many rows for each unit of the statistics target. */
  private static final int SAMPLE_PER_TARGET = 300;

  private static final int DEFAULT_TARGET = 100;

  /** A value that is due this often in ANALYZE's sample is nearly always listed as common. */
  private static final int SAMPLED_ROWS_TO_BE_LISTED = 10;

  /** A value with more than this many times the average would stand out, and be listed. */
  private static final int SKEW = 4;

  /** Over many keys, the differences between them mostly even out. */
  private static final int SKEW_OF_MANY = 2;

  /** In a column with few values, those with up to this many rows share one bound. */
  private static final int FEW_ROWS = 1_000;

  /**
   * Reads a row of {@code pg_stats}.
   *
   * @param distinct {@code n_distinct}, which is a share of the rows if it is negative
   * @param values as many as there are frequencies, or none if they can't be recognized
   */
  static ValueCounts of(
      double rows,
      double nullShare,
      double distinct,
      int target,
      double[] frequencies,
      List<String> values) {
    double unlistedRows = rows * Math.max(0, 1 - nullShare - Arrays.stream(frequencies).sum());
    double unlistedValues = (distinct < 0 ? -distinct * rows : distinct) - frequencies.length;
    double mean = Math.max(1, unlistedRows / Math.max(1, unlistedValues));
    double unnoticed = SAMPLED_ROWS_TO_BE_LISTED * Math.max(1, rows / SAMPLE_PER_TARGET / target);
    // A full list may have had no room for values that are nearly as common as its last.
    double crowdedOut =
        frequencies.length >= target ? rows * frequencies[frequencies.length - 1] : 0;
    double uncommon =
        Math.max(unnoticed, Math.min(unlistedRows, Math.max(SKEW * mean, crowdedOut)));
    double largest = frequencies.length == 0 ? 0 : rows * frequencies[0];
    if (values.size() != frequencies.length) {
      return new ValueCounts(Map.of(), largest, Math.max(largest, uncommon), mean);
    }
    Map<String, Double> common = new HashMap<>();
    for (int i = 0; i < frequencies.length; i++) {
      common.merge(normalized(values.get(i)), rows * frequencies[i], Math::max);
    }
    return new ValueCounts(Map.copyOf(common), largest, uncommon, mean);
  }

  /**
   * Makes counts for a column whose values aren't known.
   *
   * @param whole the rows that the shares are of, which are those of all partitions
   */
  static ValueCounts ofShares(double rows, double whole, double meanShare, double largestShare) {
    double largest = Math.min(rows, whole * largestShare);
    double unnoticed =
        SAMPLED_ROWS_TO_BE_LISTED * Math.max(1, rows / SAMPLE_PER_TARGET / DEFAULT_TARGET);
    return new ValueCounts(
        Map.of(), largest, Math.max(largest, unnoticed), Math.max(1, rows * meanShare));
  }

  /** Returns the most rows that so many searches find, for values that aren't known. */
  public double rowsOfAny(double searches) {
    return searches * Math.max(atMost(largest), SKEW_OF_MANY * mean) + uncommon;
  }

  /** Adds three standard errors to a count that ANALYZE took from its sample. */
  public double atMost(double counted) {
    return counted
        + 3 * Math.sqrt(counted * Math.min(counted, uncommon) / SAMPLED_ROWS_TO_BE_LISTED);
  }

  /** Returns the most rows of a value that isn't {@link #heavy}. */
  public double rowsOfLight() {
    return common.values().stream().filter(rows -> rows <= FEW_ROWS).reduce(uncommon, Math::max);
  }

  /** Returns the values that have far more rows than the rest. */
  public Set<String> heavy() {
    return above(rowsOfLight());
  }

  /** Returns the values for which the planner expects enough rows to prefer another plan. */
  public Set<String> aboveAverage() {
    return above(SKEW_OF_MANY * mean);
  }

  private Set<String> above(double rows) {
    return common.keySet().stream()
        .filter(value -> common.getOrDefault(value, 0.0) > rows)
        .collect(Collectors.toSet());
  }

  /**
   * Returns one spelling for all that the server may take as equal: {@code 5} and {@code 05.0}, or
   * a UUID in either case. Some values that differ get the same one too, which only means that a
   * light value is planned as a heavy one.
   */
  public static String normalized(String text) {
    if (isPlainInteger(text)) {
      return text;
    } else if (NUMBER.matcher(text.strip()).matches()) {
      return new BigDecimal(text.strip()).stripTrailingZeros().toPlainString();
    }
    StringBuilder letters = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      if (Character.isLetterOrDigit(text.charAt(i))) {
        letters.append(Character.toLowerCase(text.charAt(i)));
      }
    }
    return letters.toString();
  }

  private static boolean isPlainInteger(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < (i == 0 ? '1' : '0') || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }
}
