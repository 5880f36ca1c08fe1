package dev.plancast.internal.work;

import static java.util.Map.entry;

import dev.plancast.internal.predicate.EvaluationTree;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What functions and operators cost, where that depends on the size of a value. The prices are
 * round figures from PostgreSQL 15, and a model learns a factor on them.
 */
public final class ExpressionPrices {

  /**
   * The time of a call: so many nanoseconds for each value that it takes, and for each of their
   * bytes.
   */
  private record Price(double nanos, double nanosPerByte) {}

  /** Stands for any comparison of citext, which folds both sides first. */
  static final String CITEXT = "citext";

  private static final Map<String, Price> PRICES =
      byName(
          entry("to_tsvector ts_headline jsonb_to_tsvector", new Price(1500, 100)),
          entry("ts_rank ts_rank_cd", new Price(500, 1)),
          entry("similarity word_similarity levenshtein", new Price(1000, 60)),
          entry("regexp_replace regexp_split_to_array regexp_count", new Price(600, 30)),
          entry("regexp_match regexp_matches regexp_like ~ ~* !~ !~*", new Price(250, 6)),
          entry("lower upper initcap unaccent ~~* !~~*", new Price(150, 8)),
          entry("~~ !~~ length char_length strpos position", new Price(20, 1.7)),
          entry("replace translate string_to_array split_part", new Price(120, 2.5)),
          entry("md5 sha224 sha256 sha384 sha512 digest hmac", new Price(600, 1.8)),
          entry("::jsonb ::json", new Price(400, 6)),
          entry(
              "jsonb_pretty to_json row_to_json json_agg json_build_object json_build_array",
              new Price(120, 3)),
          entry("to_jsonb jsonb_agg jsonb_build_object jsonb_build_array", new Price(300, 3)),
          entry("to_char format age date_trunc timezone", new Price(200, 0)),
          entry("string_agg array_agg", new Price(30, 0.5)),
          entry(CITEXT, new Price(120, 6)),
          entry("xpath xpath_exists ::xml", new Price(10_000, 30)),
          entry("pgp_sym_decrypt pgp_sym_encrypt", new Price(300_000, 10)),
          entry("crypt", new Price(3_000_000, 0)));

  /** Printing a document. A plan shows the same cast on every varchar, where it is free. */
  private static final double PRINTING_NANOS_PER_BYTE = 3;

  /** PostgreSQL compresses a value from about this size on, or moves it out of its row. */
  private static final double LARGE_BYTES = 2000;

  private static final double DECOMPRESSING_NANOS_PER_BYTE = 0.3;

  /** An aggregate with DISTINCT or ORDER BY sorts its values itself, which no node shows. */
  static final double SORTED_VALUE_MILLIS = 150e-6;

  /** An array that a subquery gives is searched from its start, or else sought key by key. */
  static final double COMPARED_ELEMENT_MILLIS = 5e-6;

  static final double SOUGHT_ELEMENT_MILLIS = 700e-6;

  /** Calls that look only at a value's header. */
  private static final Set<String> HEADER_ONLY =
      Set.of("is", "is not", "count", "octet_length", "pg_column_size");

  private static final Set<String> SHORTENING =
      Set.of("-> ->> #> #>> left right substr substring split_part md5 length".split(" ", -1));

  /** Keywords that may stand before a parenthesis, and calls that hide no work. */
  private static final Set<String> PLAIN_WORDS =
      Set.of(
          ("select from join on using where and or not in any all values by having set conflict"
                  + " count sum min max avg lower upper now cast row")
              .split(" ", -1));

  /** Words that show work wherever they stand. */
  private static final Set<String> VERBOSE_WORDS =
      Set.of("case", "recursive", "over", "json", "jsonb");

  private ExpressionPrices() {}

  /**
   * Tells whether a statement may do work that only a verbose plan shows: it has a subquery, or
   * calls more than the commonest functions. A verbose plan takes longer, so the others get a plain
   * one.
   */
  public static boolean needVerbosePlan(String sql) {
    String previous = "";
    for (int start = 0, end; start < sql.length(); start = end + 1) {
      end = start;
      while (end < sql.length() && Character.isJavaIdentifierPart(sql.charAt(end))) {
        end++;
      }
      if (end > start) {
        String word = sql.substring(start, end).toLowerCase(Locale.ROOT);
        boolean called = sql.startsWith("(", end) && !previous.equals("into");
        boolean nested =
            (word.equals("select") || word.equals("distinct"))
                && !previous.isEmpty()
                && !previous.equals("select");
        if (nested || VERBOSE_WORDS.contains(word) || (called && !PLAIN_WORDS.contains(word))) {
          return true;
        }
        previous = word;
      }
    }
    return sql.contains("->") || sql.contains("#>") || sql.contains("::text") || sql.contains("~");
  }

  /** Returns the time of one call on so many values of this size in all. */
  static double millis(String name, double values, double bytes) {
    if (name.equals("::text")) {
      return isLarge(bytes) ? PRINTING_NANOS_PER_BYTE * bytes / 1e6 : 0;
    }
    Price price = PRICES.get(name);
    return price == null ? 0 : (price.nanos * values + price.nanosPerByte * bytes) / 1e6;
  }

  /** Returns the time that a call takes to fetch and decompress a stored value. */
  static double reading(EvaluationTree call, double bytes) {
    return isLarge(bytes) && !HEADER_ONLY.contains(call.name())
        ? DECOMPRESSING_NANOS_PER_BYTE * bytes / 1e6
        : 0;
  }

  static boolean isLarge(double bytes) {
    return bytes >= LARGE_BYTES;
  }

  /** Tells whether a call gives a small part of its operand. */
  static boolean shortens(EvaluationTree call) {
    return SHORTENING.contains(call.name());
  }

  @SafeVarargs
  private static Map<String, Price> byName(Map.Entry<String, Price>... groups) {
    Map<String, Price> prices = new HashMap<>();
    for (Map.Entry<String, Price> group : groups) {
      Stream.of(group.getKey().split(" ", -1)).forEach(name -> prices.put(name, group.getValue()));
    }
    return Map.copyOf(prices);
  }
}
