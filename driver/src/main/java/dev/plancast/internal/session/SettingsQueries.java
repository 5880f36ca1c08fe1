package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.settings.SettingNames;
import dev.plancast.internal.settings.SettingValues;
import dev.plancast.internal.statement.Parameter;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Asks a database which settings matter, and a session for their values. Custom settings such as
 * {@code app.tenant} aren't in pg_settings, so their names come from the schema and from
 * statements. Threads share it.
 */
final class SettingsQueries {
  /** Another client's new policy or function is noticed within this time. */
  private static final long MAX_AGE = TimeUnit.MINUTES.toNanos(10);

  /** A stored text constant starts with its length. */
  private static final int HEADER_BYTES = 4;

  /**
   * One fact a row, after a letter for its kind. Policies and views are read as they are stored,
   * since printing them would lock their tables. There, the two forms of current_setting have fixed
   * OIDs, and a constant is a list of bytes. OIDs below 16384 are PostgreSQL's own, and the
   * languages 12 and 13 are internal and C.
   */
  private static final String NAMES =
      """
      WITH routine AS (
        SELECT proname, prolang, p::text AS source FROM pg_catalog.pg_proc p WHERE oid >= 16384),
      tree (nodes) AS (
        SELECT polqual::text FROM pg_catalog.pg_policy
        UNION ALL SELECT ev_action::text FROM pg_catalog.pg_rewrite WHERE oid >= 16384
        UNION ALL SELECT source FROM routine)
      SELECT 'p' || name FROM pg_catalog.pg_settings WHERE name ~ ('^(' || ? || ')$')
      UNION SELECT 'b' || coalesce(m[1], '') FROM tree, pg_catalog.regexp_matches(nodes,
        ':funcid (?:2077|3294) [^{]*(?:[{]CONST [^[}]*[[] ([-0-9 ]+))?', 'g') m
      WHERE pg_catalog.strpos(nodes, ':funcid 2077 ') + pg_catalog.strpos(nodes, ':funcid 3294 ') > 0
      UNION SELECT 'n' || coalesce(m[1], '') FROM routine, pg_catalog.regexp_matches(source,
        'current_setting[[:space:]]*[(][[:space:]]*(?:''([^'']+)''[[:space:]]*[,):])?', 'gi') m
      UNION SELECT 'f' || proname FROM routine WHERE prolang NOT IN (12, 13)
      UNION SELECT 'r' || proname FROM routine WHERE source ~* 'current_setting|:funcid (2077|3294) '
      UNION SELECT 'w' || proname FROM routine WHERE source ~* ('set_confi[g]|:funcid 2078 |[[:<:]]('
        || 'reset[[:space:]]|set[[:space:]]+(local|session|role|search_path|[[:alnum:]_]+[.]))')""";

  /** The values in order, and then the names of the session's temporary tables. */
  private static final String VALUES =
      """
      SELECT coalesce(pg_catalog.current_setting(name, true), '') FROM pg_catalog.unnest(?::text[]) name;
      SELECT (SELECT relname FROM pg_catalog.pg_class WHERE oid = objid) FROM pg_catalog.pg_depend
      WHERE refclassid = 2615 AND refobjid = pg_catalog.pg_my_temp_schema() AND classid = 1259""";

  private static final AtomicLong UNIQUE = new AtomicLong();

  private volatile @Nullable SettingNames names;
  private volatile long readAt;
  private volatile boolean outdated;

  /** Returns the names as last read, without asking. */
  @Nullable SettingNames knownNames() {
    return names;
  }

  SettingNames names(Probe probe, Deadline deadline) throws SQLException {
    SettingNames known = names;
    if (known != null && !outdated && deadline.start() - readAt < MAX_AGE) {
      return known;
    }
    // Other threads go on with the names that there are.
    readAt = System.nanoTime();
    outdated = false;
    List<String> facts;
    try {
      facts = probe.askCatalog(NAMES, List.of(Parameter.of(SettingNames.OF_PLANNER)), deadline);
    } catch (NotEstimableException e) {
      Log.fault("The settings that the schema reads can't be listed, so sessions share less", e);
      facts = List.of("n");
    }
    return merge(facts);
  }

  /** Takes note of a setting that a statement reads or changes. */
  void mention(String name) {
    SettingNames known = names;
    if (known != null && known.lacks(name)) {
      synchronized (this) {
        names = Objects.requireNonNull(names).plus(name);
      }
    }
  }

  void codeChanged() {
    outdated = true;
  }

  /** Has the settings learn all that they lack, and returns the session's temporary tables. */
  static List<String> read(
      SettingValues settings, SettingNames names, Probe probe, Deadline deadline)
      throws SQLException {
    List<String> wanted = settings.unknownAmong(names);
    List<String> answer;
    try {
      answer =
          probe.askWithoutTransaction(
              VALUES, List.of(Parameter.of(wanted.toArray(String[]::new))), deadline);
    } catch (NotEstimableException e) {
      Log.fault("A session's settings can't be read, so it shares no plans", e);
      answer = Collections.nCopies(wanted.size(), "#" + UNIQUE.incrementAndGet());
    }
    for (int i = 0; i < wanted.size(); i++) {
      settings.learn(wanted.get(i), answer.get(i));
    }
    return answer.subList(wanted.size(), answer.size());
  }

  private synchronized SettingNames merge(List<String> facts) {
    Map<Character, Set<String>> byKind = new HashMap<>();
    for (String fact : facts) {
      boolean stored = fact.charAt(0) == 'b';
      byKind
          .computeIfAbsent(stored ? 'n' : fact.charAt(0), kind -> new TreeSet<>())
          .add((stored ? decode(fact.substring(1)) : fact.substring(1)).toLowerCase(Locale.ROOT));
    }
    Set<String> read = byKind.getOrDefault('n', Set.of());
    List<String> all = new ArrayList<>(SettingNames.OF_NAMES);
    all.addAll(byKind.getOrDefault('p', Set.of()));
    int ofPlanner = all.size();
    all.addAll(SettingNames.OF_VALUES);
    if (read.contains("application_name")) {
      all.add("application_name");
    }
    SettingNames merged =
        new SettingNames(
            List.copyOf(all),
            ofPlanner,
            byKind.getOrDefault('r', Set.of()),
            byKind.getOrDefault('w', Set.of()),
            byKind.getOrDefault('f', Set.of()),
            !read.contains(""));
    SettingNames before = names;
    for (String name : before == null ? List.<String>of() : before.all()) {
      merged = merged.plus(name);
    }
    for (String name : read) {
      merged = merged.plus(name);
    }
    names = merged;
    return merged;
  }

  private static String decode(String numbers) {
    String[] each = numbers.strip().split(" ", -1);
    byte[] bytes = new byte[Math.max(0, each.length - HEADER_BYTES)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Integer.parseInt(each[HEADER_BYTES + i]);
    }
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
