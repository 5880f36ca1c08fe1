package dev.plancast.internal.option;

import dev.plancast.internal.option.StatementRule.Decision;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One good content of the options file. Immutable. */
public final class FileOptions {

  public static final FileOptions NONE = new FileOptions();

  static final String STATEMENT = Option.PREFIX + "statement.";

  private static final Pattern RULE = Pattern.compile("(?i)statement\\.([0-9a-f]{16})(?:\\.(.*))?");

  private final SortedMap<String, String> written = new TreeMap<>();
  private final Map<Option<?>, Object> values = new HashMap<>();
  private final Map<String, StatementRule> rules = new HashMap<>();

  private FileOptions() {}

  /**
   * Checks a file's properties. A name may lack its prefix, and may be spelt with hyphens.
   *
   * @throws SQLException with a message for the operator
   */
  static FileOptions of(Properties properties) throws SQLException {
    FileOptions all = new FileOptions();
    for (String key : new TreeSet<>(properties.stringPropertyNames())) {
      String name = key.startsWith(Option.PREFIX) ? key.substring(Option.PREFIX.length()) : key;
      all.add(name, properties.getProperty(key).strip());
    }
    return all;
  }

  /** Returns the options with the file's in the place of their own. */
  public Options over(Options options) {
    return options.with(values);
  }

  /** Returns the rules by fingerprint. */
  public Map<String, StatementRule> rules() {
    return Collections.unmodifiableMap(rules);
  }

  /** Describes each difference from an earlier content. */
  List<String> changesSince(FileOptions earlier) {
    Set<String> keys = new TreeSet<>(written.keySet());
    keys.addAll(earlier.written.keySet());
    List<String> changes = new ArrayList<>();
    for (String key : keys) {
      String now = written.get(key);
      String before = earlier.written.get(key);
      if (!Objects.equals(now, before)) {
        changes.add(
            key
                + (now == null ? " is no longer set" : "=" + now)
                + (before == null ? "" : " (was " + before + ")"));
      }
    }
    return changes;
  }

  private void add(String name, String text) throws SQLException {
    Matcher rule = RULE.matcher(name);
    String key;
    if (rule.matches()) {
      key = addRule(rule.group(1).toLowerCase(Locale.ROOT), rule.group(2), text);
    } else {
      Option<?> option = find(name, Option.CHANGEABLE);
      key = option.key();
      values.put(option, Objects.requireNonNull(option.read(Map.of(key, text))));
    }
    if (written.put(key, text) != null) {
      throw Options.invalid(key + " is set twice, in different spellings");
    }
  }

  /** Returns the rule's name in its usual spelling. */
  private String addRule(String fingerprint, @Nullable String limitName, String text)
      throws SQLException {
    StatementRule earlier = rules.getOrDefault(fingerprint, StatementRule.NONE);
    String key = STATEMENT + fingerprint;
    if (limitName == null) {
      Decision decision =
          switch (text.toLowerCase(Locale.ROOT)) {
            case "allow" -> Decision.ALLOW;
            case "refuse" -> Decision.REFUSE;
            default ->
                throw Options.invalid(
                    key
                        + " must be allow or refuse, not '"
                        + text
                        + "'. A limit is written "
                        + StatementRule.line(fingerprint, Limit.REJECT_MILLIS, 30_000));
          };
      rules.put(fingerprint, new StatementRule(decision, earlier.limits()));
      return key;
    }
    Option<Double> option = find(limitName, Limit.ALL.stream().map(Option::of).toList());
    double value = option.read(Map.of(option.key(), text));
    rules.put(
        fingerprint,
        new StatementRule(
            earlier.decision(), earlier.limits().with(Limit.named(option.key()), value)));
    return key + "." + option.key().substring(Option.PREFIX.length());
  }

  private static <O extends Option<?>> O find(String name, List<O> among) throws SQLException {
    for (O option : among) {
      if (option.key().equalsIgnoreCase(Option.PREFIX + name.replace("-", ""))) {
        return option;
      }
    }
    // The name is cut, since a file that was named by mistake may hold anything.
    String shown = name.substring(0, Math.min(name.length(), 60));
    throw Options.invalid(
        "'"
            + shown
            + "' can't be set there. These can: "
            + among.stream().map(Option::key).collect(Collectors.joining(", "))
            + ", and "
            + STATEMENT
            + "FINGERPRINT with the 16 digits from a refusal");
  }
}
