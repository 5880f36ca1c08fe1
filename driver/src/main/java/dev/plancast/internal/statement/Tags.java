package dev.plancast.internal.statement;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads SQLCommenter's comments, which hold {@code key='value'} pairs and nothing else. */
final class Tags {

  private static final Pattern PAIR =
      Pattern.compile("\\G\\s*+([^\\s=',]++)\\s*+=\\s*+'((?:[^'\\\\]++|\\\\.)*+)'\\s*+(?:,|$)");

  private Tags() {}

  static Map<String, String> in(List<String> comments) {
    if (comments.isEmpty()) {
      return Map.of();
    }
    Map<String, String> tags = new LinkedHashMap<>();
    for (String comment : comments) {
      Matcher pair = PAIR.matcher(comment);
      while (pair.find()) {
        tags.put(decode(pair.group(1)), decode(pair.group(2).replace("\\'", "'")));
      }
    }
    return Collections.unmodifiableMap(tags);
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }
}
