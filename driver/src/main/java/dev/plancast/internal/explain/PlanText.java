package dev.plancast.internal.explain;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.settings.SettingValues;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Changes to the text of a plan, before it is parsed. */
final class PlanText {
  /**
   * A plan prints a list once for each partition. In a text of this length, the lists aren't read.
   */
  private static final int HUGE_PLAN = 2 << 20;

  private static final int HUGE_LIST = 16 << 10;

  private static final Pattern SETTING =
      Pattern.compile("(\\()?current_setting\\('([\\w.]+)'::text(?:, (?:true|false))?\\)(\\)::)?");

  private PlanText() {}

  /**
   * Puts a parameter in the place of each long list of a huge plan, which leaves its rows to the
   * planner.
   */
  static String withoutHugeLists(String json) {
    if (json.length() < HUGE_PLAN) {
      return json;
    }
    StringBuilder kept = new StringBuilder();
    int copied = 0;
    for (int start = json.indexOf("ANY ('{");
        start >= 0;
        start = json.indexOf("ANY ('{", start + 1)) {
      int end = json.indexOf("}'::", start);
      if (start >= copied && end - start > HUGE_LIST && json.indexOf('\n', start) > end) {
        kept.append(json, copied, start).append("ANY ($0");
        copied = end + "}'".length();
      }
    }
    return kept.append(json, copied, json.length()).toString();
  }

  /** Writes in the values of the settings that a plan reads, so that samples can judge them. */
  static String withSettings(String json, SettingValues settings) {
    return SETTING
        .matcher(json)
        .replaceAll(
            found -> {
              String value = settings.get(found.group(2).toLowerCase(Locale.ROOT));
              if (value == null || value.isEmpty()) {
                return Matcher.quoteReplacement(found.group());
              }
              boolean cast = found.group(1) != null && found.group(3) != null;
              String around =
                  Objects.toString(found.group(1), "")
                      + "%s::text"
                      + Objects.toString(found.group(3), "");
              return Matcher.quoteReplacement((cast ? "%s::" : around).formatted(literal(value)));
            });
  }

  /** Returns text as a plan in JSON prints it in a condition. */
  static String literal(String text) {
    return inJson(Quotes.asInPlans(text));
  }

  static String inJson(String text) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\') {
        escaped.append("\\u00").append(HexFormat.of().toHexDigits((byte) c));
      } else {
        escaped.append(c);
      }
    }
    return escaped.toString();
  }
}
