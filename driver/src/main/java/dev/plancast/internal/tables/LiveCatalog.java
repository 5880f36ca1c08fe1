package dev.plancast.internal.tables;

import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.OwnChanges;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.session.Session;
import java.lang.ref.WeakReference;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables that a database's statements use, kept up to date. It has no thread or connection: a
 * statement that finds one of its tables due checks that, and with it the others that are in use.
 * Threads share it.
 */
public final class LiveCatalog {
  /**
   * A table is read again after this many times the age at which it is checked, whatever the checks
   * said.
   */
  private static final int LIFETIME_IN_AGES = 60;

  /** One thread checks a table at this share of its age, while the others still use it. */
  private static final double RENEWAL_AGE = 0.75;

  /** Other tables are checked along with it from this share of their age, to save later queries. */
  private static final double EARLY_RENEWAL_AGE = 0.25;

  /** Checking more would delay the statement that waits by over a few milliseconds. */
  private static final int CHECKED_TOGETHER = 100;

  /** Statements that are planned anyway bring a check forward, but no more often than this. */
  private static final long CHECK_WHILE_PLANNING = TimeUnit.SECONDS.toNanos(1);

  /** Fewer rows of this JVM's aren't worth a check, however small the table is. */
  private static final int LEAST_WRITTEN_ROWS = 1_000;

  /** A statement that reaches more tables, through views and foreign keys, isn't bounded. */
  private static final int MOST_TABLES = 40;

  private static final int ENTRY_BYTES = 400;

  /** A name, for the sessions that look names up alike. */
  private record Name(long lookup, String text) {}

  private final BoundedCache<Name, Watched> byName = new BoundedCache<>();

  /** The tables that have been used since their last check, the earliest first. */
  private final Queue<WeakReference<Watched>> used = new ConcurrentLinkedQueue<>();

  private final AtomicBoolean checking = new AtomicBoolean();
  private volatile long lastCheck = System.nanoTime();

  private LiveCatalog() {}

  /**
   * Returns the catalog as one request sees it.
   *
   * @param maxAge the nanoseconds for which another client's change may go unnoticed
   */
  public static View of(Session session, PlanScope scope, long maxAge, Deadline deadline) {
    return scope.owner().owned(LiveCatalog.class, LiveCatalog::new)
    .new View(session, scope, maxAge, deadline);
  }

  /**
   * A table, and what had happened by its last check. Times are readings of {@link
   * System#nanoTime}.
   */
  private static final class Watched {
    private final Name name;
    private final NamedTable table;
    private final long readAt;
    private final int[] counters;
    private final double rowsToCheck;
    private final AtomicBoolean queued = new AtomicBoolean();
    private volatile long checkedAt;
    private volatile long schemaChanges;
    private volatile long writtenRows;
    private volatile boolean suspect;
    private volatile boolean outdated;

    Watched(Name name, NamedTable table, String searchPath, long now) {
      this.name = name;
      this.table = table;
      this.readAt = now;
      String schema = table.stored().isEmpty() ? searchPath : table.stored().get(0).schema();
      this.counters =
          Stream.of(searchPath, schema)
              .distinct()
              .mapToInt(where -> OwnChanges.counterOf(where, table.bareName()))
              .toArray();
      double rows = table.stored().stream().mapToDouble(StoredTable::rows).sum();
      this.rowsToCheck = Math.max(LEAST_WRITTEN_ROWS, (TableVersion.GROWTH - 1) * rows);
    }

    long writtenRows(OwnChanges changes) {
      long rows = 0;
      for (int counter : counters) {
        rows += changes.writtenRows(counter);
      }
      return rows;
    }

    boolean mayHaveChanged(OwnChanges changes) {
      return suspect
          || schemaChanges != changes.schemaChanges()
          || (double) (writtenRows(changes) - writtenRows) >= rowsToCheck;
    }
  }

  /** The catalog for one request, which lends its connection for any query. For one thread. */
  public final class View {
    private final Session session;
    private final PlanScope scope;
    private final OwnChanges changes;
    private final long maxAge;
    private final Deadline deadline;

    private View(Session session, PlanScope scope, long maxAge, Deadline deadline) {
      this.session = session;
      this.scope = scope;
      this.changes = session.state().database().changes();
      this.maxAge = maxAge;
      this.deadline = deadline;
    }

    public PlanScope scope() {
      return scope;
    }

    public Deadline deadline() {
      return deadline;
    }

    /** Returns the nanoseconds for which another client's change may go unnoticed. */
    public long maxAge() {
      return maxAge;
    }

    /** Returns the nanoseconds after which anything is worked out anew. */
    public long lifetime() {
      return LIFETIME_IN_AGES * maxAge;
    }

    /** Takes a reading of {@link System#nanoTime}. */
    public boolean isWithinLifetime(long madeAt) {
      return deadline.start() - madeAt < lifetime();
    }

    /**
     * Returns the tables of a statement that is being planned.
     *
     * @param deletes whether to add the tables that a delete from them reaches
     */
    public Tables find(List<String> names, boolean deletes) throws SQLException {
      Map<String, NamedTable> found = new LinkedHashMap<>();
      Set<String> deletedFrom = new HashSet<>(deletes ? names : List.of());
      Set<String> wanted = new LinkedHashSet<>(names);
      while (!wanted.isEmpty()) {
        if (found.size() + wanted.size() > MOST_TABLES) {
          return new Tables(found, false);
        }
        List<NamedTable> level = get(List.copyOf(wanted));
        level.forEach(table -> found.put(table.name(), table));
        wanted.clear();
        for (NamedTable table : level) {
          table.reads().stream().filter(name -> !found.containsKey(name)).forEach(wanted::add);
          for (NamedTable.ReferringKey key :
              deletedFrom.contains(table.name())
                  ? table.keys()
                  : List.<NamedTable.ReferringKey>of()) {
            if ((key.cascades() && deletedFrom.add(key.table()))
                || !found.containsKey(key.table())) {
              wanted.add(key.table());
            }
          }
        }
      }
      return new Tables(found, true);
    }

    /** Tells whether the tables are still as they were. Now and then, that takes a short query. */
    public boolean isCurrent(Tables.Versions then) throws SQLException {
      for (int i = 0; i < then.names().length; i++) {
        Watched watched = current(then.names()[i], false);
        NamedTable table = watched != null ? watched.table : get(List.of(then.names()[i])).get(0);
        if (!then.versions()[i].equals(table.version())) {
          return false;
        }
      }
      return true;
    }

    /** Has the tables checked before their next use. Any thread may call it. */
    public void doubt(Tables.Versions tables) {
      for (String name : tables.names()) {
        Watched watched = byName.get(new Name(scope.keys().names(), name));
        if (watched != null) {
          watched.suspect = true;
        }
      }
    }

    private List<NamedTable> get(List<String> names) throws SQLException {
      List<NamedTable> tables = new ArrayList<>(names.size());
      List<String> missing = new ArrayList<>(0);
      for (String name : names) {
        Watched watched = current(name, true);
        if (watched == null) {
          missing.add(name);
        } else {
          tables.add(watched.table);
        }
      }
      if (!missing.isEmpty()) {
        long now = System.nanoTime();
        long schemaChanges = changes.schemaChanges();
        for (NamedTable table : TableQueries.read(missing, session.probe(), deadline)) {
          Name name = new Name(scope.keys().names(), table.name());
          Watched watched =
              new Watched(name, table, String.valueOf(scope.settings().get("search_path")), now);
          checked(watched, now, schemaChanges);
          long bytes = ENTRY_BYTES + table.stored().stream().mapToLong(StoredTable::bytes).sum();
          byName.put(name, watched, bytes, lifetime());
          tables.add(table);
        }
      }
      return tables;
    }

    /** Returns a table that is as it was read, after a check if one is due. */
    private @Nullable Watched current(String name, boolean planning) throws SQLException {
      Watched watched = byName.get(new Name(scope.keys().names(), name));
      long now = deadline.start();
      if (watched == null || watched.outdated || !isWithinLifetime(watched.readAt)) {
        return null;
      }
      long age = now - watched.checkedAt;
      boolean due = age >= maxAge || watched.mayHaveChanged(changes);
      if (due
          || age >= RENEWAL_AGE * (double) maxAge
          || (planning && Math.min(age, now - lastCheck) >= CHECK_WHILE_PLANNING)) {
        boolean first = checking.compareAndSet(false, true);
        try {
          if (first || due) {
            check(watched);
          }
        } finally {
          if (first) {
            checking.set(false);
          }
        }
      }
      if (!watched.queued.get() && watched.queued.compareAndSet(false, true)) {
        used.add(new WeakReference<>(watched));
      }
      return watched.outdated ? null : watched;
    }

    private void check(Watched needed) throws SQLException {
      long now = System.nanoTime();
      long schemaChanges = changes.schemaChanges();
      lastCheck = now;
      List<Watched> due = dueWith(needed, now);
      List<TableVersion> versions =
          TableQueries.versions(
              due.stream()
                  .map(each -> each.name.lookup == needed.name.lookup ? each.name.text : "")
                  .toArray(String[]::new),
              due.stream().mapToLong(each -> each.table.oid()).toArray(),
              session.probe(),
              deadline);
      for (int i = 0; i < due.size(); i++) {
        Watched watched = due.get(i);
        if (versions.isEmpty()
            ? watched.equals(needed)
            : !watched.table.version().holdsFor(versions.get(i))) {
          watched.outdated = true;
        } else if (!versions.isEmpty()) {
          // After DDL, only a session that looks the name up can tell that it means the same table.
          checked(
              watched,
              now,
              watched.name.lookup == needed.name.lookup ? schemaChanges : watched.schemaChanges);
        }
      }
    }

    /** Returns a table, and those in use that will soon be due. */
    private List<Watched> dueWith(Watched needed, long now) {
      List<Watched> due = new ArrayList<>(List.of(needed));
      Iterator<WeakReference<Watched>> all = used.iterator();
      for (int seen = 0; seen < CHECKED_TOGETHER && all.hasNext(); seen++) {
        Watched other = all.next().get();
        if (other == null || other.outdated) {
          all.remove();
        } else if (now - other.checkedAt > EARLY_RENEWAL_AGE * (double) maxAge
            || (other.name.lookup == needed.name.lookup && other.mayHaveChanged(changes))) {
          all.remove();
          other.queued.set(false);
          if (!other.equals(needed)) {
            due.add(other);
          }
        }
      }
      return due;
    }

    private void checked(Watched watched, long now, long schemaChanges) {
      watched.checkedAt = now;
      watched.schemaChanges = schemaChanges;
      watched.writtenRows = watched.writtenRows(changes);
      watched.suspect = false;
    }
  }
}
