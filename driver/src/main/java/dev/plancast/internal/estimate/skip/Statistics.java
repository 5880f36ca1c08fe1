package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Probe;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The tables that bounds rest on, kept up to date for sessions that resolve names alike. One short
 * query renews many tables, and so all the bounds of their statements, without an EXPLAIN. Threads
 * may share one.
 */
final class Statistics {
  /** One thread renews a table at this share of its age, while the others still use it. */
  private static final double RENEWAL_AGE = 0.75;

  /** Other tables are renewed along with it from this share of their age, to save later queries. */
  private static final double EARLY_RENEWAL_AGE = 0.25;

  /** With more, the renewal's cost would come near to what makes the server compile it. */
  private static final int RENEWED_TOGETHER = 24;

  /** A delete that reaches more tables through foreign keys isn't bounded. */
  private static final int MOST_TABLES = 40;

  private final Map<String, NamedTable> byName = new ConcurrentHashMap<>();
  private final AtomicBoolean renewing = new AtomicBoolean();
  private final long maxAge;
  private final long lifetime;

  /**
   * Takes times in nanoseconds.
   *
   * @param maxAge how long a table is trusted without a check
   * @param lifetime after which it is read again, whatever the checks said
   */
  Statistics(long maxAge, long lifetime) {
    this.maxAge = maxAge;
    this.lifetime = lifetime;
  }

  /**
   * Returns the tables of these names, or nothing if any can't be bounded.
   *
   * @param deletes whether to add the tables that a delete from them reaches
   */
  Optional<Map<String, NamedTable>> find(
      List<String> names, boolean deletes, Probe probe, Deadline deadline) throws SQLException {
    Map<String, NamedTable> found = new LinkedHashMap<>();
    Set<String> deletedFrom = new HashSet<>(deletes ? names : List.of());
    Deque<String> wanted = new ArrayDeque<>(names);
    while (!wanted.isEmpty()) {
      NamedTable table = find(wanted.remove(), probe, deadline);
      found.put(table.name, table);
      if (table.contents.opaque() || found.size() > MOST_TABLES) {
        return Optional.empty();
      } else if (deletedFrom.contains(table.name)) {
        for (NamedTable.ReferringKey key : table.contents.keys()) {
          if ((key.cascades() && deletedFrom.add(key.table())) || !found.containsKey(key.table())) {
            wanted.add(key.table());
          }
        }
      }
    }
    return Optional.of(found);
  }

  /** Tells whether the table is still as it was read, and asks the server if that is due. */
  boolean isCurrent(NamedTable table, long now, Probe probe, Deadline deadline)
      throws SQLException {
    long age = table.needsCheck ? maxAge : now - table.checkedAt;
    if (age >= RENEWAL_AGE * (double) maxAge && !table.outdated) {
      boolean first = renewing.compareAndSet(false, true);
      try {
        if (first || age >= maxAge) {
          renew(table, now, probe, deadline);
        }
      } finally {
        if (first) {
          renewing.set(false);
        }
      }
    }
    return !table.outdated;
  }

  private NamedTable find(String name, Probe probe, Deadline deadline) throws SQLException {
    long now = System.nanoTime();
    NamedTable table = byName.get(name);
    if (table == null || !isCurrent(table, now, probe, deadline)) {
      table = new NamedTable(name, StatisticsQueries.read(name, probe, deadline), now);
      byName.put(name, table);
    }
    return table;
  }

  private void renew(NamedTable needed, long now, Probe probe, Deadline deadline)
      throws SQLException {
    byName.values().removeIf(table -> table.outdated || now - table.readAt > 2 * lifetime);
    List<NamedTable> due = new ArrayList<>(List.of(needed));
    for (NamedTable table : byName.values()) {
      boolean isDue =
          now - table.checkedAt > EARLY_RENEWAL_AGE * (double) maxAge && !table.equals(needed);
      if (isDue && due.size() < RENEWED_TOGETHER) {
        due.add(table);
      }
    }
    List<String> names = due.stream().map(table -> table.name).toList();
    List<String> fingerprints = StatisticsQueries.fingerprints(names, probe, deadline);
    for (int i = 0; i < due.size(); i++) {
      NamedTable table = due.get(i);
      if (fingerprints.isEmpty()
          || !fingerprints.get(i).equals(table.contents.fingerprint())
          || now - table.readAt > lifetime) {
        table.outdated = true;
      }
      table.checkedAt = now;
      table.needsCheck = false;
    }
  }
}
