package dev.plancast.internal.option;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The limits that follow from a statement's SQLCommenter tags. Immutable. */
public record TagLimits(List<Rule> rules) {

  /** What {@link #parse} takes, in words. */
  public static final String ALLOWED =
      "rules such as route=/reports:rejectMillis=30000, separated by commas";

  private static final Pattern RULE = Pattern.compile("([^=]+)=(.*):(\\w+)=([^:=]+)");

  /** The limits for statements whose tag has this value. */
  record Rule(String tag, String value, Thresholds thresholds) {}

  /** Reads the option's value, or nothing if it isn't {@link #ALLOWED}. */
  public static Optional<TagLimits> parse(String text) {
    List<Rule> rules = new ArrayList<>();
    for (String written : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      Matcher rule = RULE.matcher(written.strip());
      if (!rule.matches()) {
        return Optional.empty();
      }
      try {
        Thresholds thresholds =
            Thresholds.INHERITED.with(Option.PREFIX + rule.group(3), rule.group(4));
        rules.add(new Rule(rule.group(1), rule.group(2), thresholds));
      } catch (IllegalArgumentException e) {
        return Optional.empty();
      }
    }
    return Optional.of(new TagLimits(List.copyOf(rules)));
  }

  /**
   * Applies the rules that match, in order, and then the tags that are themselves limits.
   *
   * @throws IllegalArgumentException if a {@code plancast.} tag isn't a limit with a good value
   */
  public Thresholds apply(Map<String, String> tags, Thresholds inherited) {
    Thresholds result = inherited;
    for (Rule rule : rules) {
      if (rule.value.equals(tags.get(rule.tag))) {
        result = rule.thresholds.over(result);
      }
    }
    for (Map.Entry<String, String> tag : tags.entrySet()) {
      if (tag.getKey().startsWith(Option.PREFIX)) {
        result = result.with(tag.getKey(), tag.getValue());
      }
    }
    return result;
  }
}
